/** Reads what record.ts has recorded: a folder here for each release, named by its commit. */
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Today's project. A release that has been unpacked and built has a root of the same kind. */
export const today = join(__dirname, '../..');

export const releases = readdirSync(__dirname, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => ({
    name,
    path: (...parts: string[]) => join(__dirname, name, ...parts),
    read: <T>(part: string) => JSON.parse(readFileSync(join(__dirname, name, `${part}.json`), 'utf8')) as T,
  }));

/** Asserts equality as JSON, except that objects may have gained keys. */
export function assertKeeps(found: unknown, recorded: unknown): void {
  assert.deepEqual(withoutNewKeys(JSON.parse(JSON.stringify(found ?? null)), recorded), recorded);
}

function withoutNewKeys(found: unknown, recorded: unknown): unknown {
  if (!isObject(found) || !isObject(recorded)) return found;
  if (Array.isArray(found)) return found.map((item, index) => withoutNewKeys(item, recorded[index]));
  return Object.fromEntries(
    Object.keys(recorded).map((key) => [key, withoutNewKeys(found[key], recorded[key])]),
  );
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}
