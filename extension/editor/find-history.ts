/** What has been searched for in the viewer. All files of the workspace share it, as in the text editor. */
import type { Memento } from 'vscode';

const storageKey = 'findHistory';
const mostStored = 100;
const longestStored = 1000;

let storage: Memento | undefined;

export function restoreFindHistory(state: Memento): void {
  storage = state;
}

/** Gives the patterns, oldest first, after making `latest` the newest. */
export async function findHistory(latest: string | undefined): Promise<string[]> {
  const stored = storage?.get<string[]>(storageKey) ?? [];
  if (!latest || latest.length > longestStored || latest === stored.at(-1)) return stored;
  const patterns = [...stored.filter((each) => each !== latest), latest].slice(-mostStored);
  await storage?.update(storageKey, patterns);
  return patterns;
}
