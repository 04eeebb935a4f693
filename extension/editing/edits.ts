/**
 * Which documents are writable, and what their text was read from.
 *
 * A read of the file proves nothing about a document, since VS Code also reads to compare, and drops what it has read if
 * someone types meanwhile. So a state of the file becomes a document's basis only when the worker has found the
 * document's very text in it. VS Code restores unsaved text without any read, so the bases are stored.
 */
import { Disposable, EndOfLine, EventEmitter, type Memento, type TextDocument, Uri, workspace } from 'vscode';
import type { MemberState, Reading } from '../../worker/protocol';
import { documentTarget } from '../target';
import { nextEvent } from './next-event';

const storageKey = 'editedMembers';
const mostStored = 200;

export interface Edit {
  basis: MemberState;
  reading: Reading;
  /** False where only the setting made the document writable. */
  isAsked: boolean;
  /** The encoding that VS Code gave restored text, where it had forgotten the true one. */
  restoredAs?: string;
}

export class Edits implements Disposable {
  private readonly changes = new EventEmitter<Uri>();
  /** Fires for a document whose edit has started, moved on or ended. */
  readonly onDidChange = this.changes.event;

  private readonly stats = new EventEmitter<string>();
  private readonly edits: Map<string, Edit>;
  private readonly turns = new Map<string, Promise<unknown>>();

  constructor(private readonly storage: Memento) {
    this.edits = new Map(storage.get<[string, Edit][]>(storageKey, []));
  }

  of(uri: Uri): Edit | undefined {
    return this.edits.get(uri.toString());
  }

  /** For the file system, when VS Code asks. */
  answerIsWritable(uri: Uri): boolean {
    this.stats.fire(uri.toString());
    return this.of(uri) !== undefined;
  }

  /** Resolves when VS Code has asked about the document again, and so knows whether it is writable. */
  untilAsked(uri: Uri): Promise<void> {
    return nextEvent(this.stats.event, (asked) => asked === uri.toString());
  }

  /** With no edit, the document is read-only again. */
  set(uri: Uri, edit: Edit | undefined): void {
    this.edits.delete(uri.toString());
    if (edit) this.edits.set(uri.toString(), edit);
    this.store();
    this.changes.fire(uri);
  }

  /** Our own save is no conflict for the file's other members. */
  advance(source: Uri, before: string, { version, member }: MemberState): void {
    for (const [uri, { basis }] of this.edits) {
      const isOfFile = documentTarget(Uri.parse(uri))?.source.toString() === source.toString();
      if (isOfFile && basis.version === before && basis.member !== member) basis.version = version;
    }
    this.store();
  }

  /** Runs the checks and saves of one file one at a time, so that each sees the bases that the last one left. */
  inTurn<T>(source: Uri, work: () => Promise<T>): Promise<T> {
    const key = source.toString();
    const result = Promise.resolve(this.turns.get(key)).then(work);
    const ended: Promise<unknown> = Promise.allSettled([result]).then(
      () => this.turns.get(key) === ended && this.turns.delete(key),
    );
    this.turns.set(key, ended);
    return result;
  }

  dispose(): void {
    Disposable.from(this.changes, this.stats).dispose();
  }

  private store(): void {
    void this.storage.update(storageKey, [...this.edits].slice(-mostStored));
  }
}

export function documentAt(uri: Uri): TextDocument | undefined {
  return workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
}

export function readingOf({ encoding, eol }: TextDocument): Reading {
  return { encoding, lineEnd: eol === EndOfLine.CRLF ? '\r\n' : '\n' };
}
