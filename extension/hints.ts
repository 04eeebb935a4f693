/** What the user has said about how to read each file. It goes with every request, since the worker keeps nothing. */
import { EventEmitter, type Memento, type Uri } from 'vscode';
import type { Hints } from '../worker/protocol';

const storageKey = 'hints';
const mostStored = 200;

const known = new Map<string, Hints>();
const changes = new EventEmitter<string>();
let storage: Memento | undefined;

/** Fires with the URI of a file that is now read in another way. */
export const onDidChangeHints = changes.event;

export function restoreHints(state: Memento): void {
  storage = state;
  for (const [source, hints] of state.get<[string, Hints][]>(storageKey, [])) known.set(source, hints);
}

export function hintsOf(source: Uri): Hints | undefined {
  return known.get(source.toString());
}

/** A password stays in memory. */
export function changeHints(source: Uri, change: Partial<Hints>): void {
  const key = source.toString();
  const before = known.get(key);
  known.delete(key);
  known.set(key, { ...before, ...change, revision: (before?.revision ?? 0) + 1 });
  const lasting = [...known].flatMap(
    ([uri, { raw, brotli, nameEncoding, dictionaryPath, timeFormat, revision }]) =>
      raw || brotli || nameEncoding || dictionaryPath || timeFormat
        ? [[uri, { raw, brotli, nameEncoding, dictionaryPath, timeFormat, revision }]]
        : [],
  );
  void storage?.update(storageKey, lasting.slice(-mostStored));
  changes.fire(key);
}
