/** Lists what goes into a tar before any of it is written, so that a bad input is refused early. */
import { excerpt, visible } from '../../../base/display';
import { partsOf } from '../../../base/entry';
import { misuse } from '../../../base/errors';
import type { ArchiveWriteOptions } from '../../../core/write/compression';
import { storedName, type WalkedInput, walkInput } from '../../../core/write/input-walk';
import type { Input } from '../../../platform/files/input';
import type { Output } from '../../../platform/output/output';
import { directTarget } from '../../../platform/output/target-path';
import { targetTest } from '../../../platform/output/target-test';

/** Something on a disk, or content that has only a name, such as that of a pipe. */
export type Item = WalkedInput | { stored: string; input: Input; stats?: never };

export interface Gathered {
  items: Item[];
  /** The paths of sockets and devices. */
  skipped: string[];
}

export async function gather(
  inputs: readonly Input[],
  target: Output,
  options: ArchiveWriteOptions,
): Promise<Gathered> {
  const { name, names, signal } = options;
  if (typeof name === 'string' && inputs.length > 1) throw misuse('Entries of a tar cannot share one name');
  const isTarget = await targetTest(target);
  const items = new Map<string, Item>();
  const skipped = new Set<string>();
  const tops = inputs.map((input, at) =>
    checkedName(name ?? (typeof input === 'string' ? storedName(input) : (names?.[at] ?? 'content'))),
  );
  for (const [at, input] of inputs.entries()) {
    // A pipe, a device or a descriptor that the user names stands for its content.
    if (typeof input !== 'string' || (await directTarget(input))) {
      add(items, { stored: tops[at], input });
      continue;
    }
    // A sole link is followed, since a tar of nothing but that link would be of no use.
    for await (const walked of walkInput(input, tops[at], { signal, keepsLink: inputs.length > 1 })) {
      const { path, parts, stats } = walked;
      if (await isTarget(walked)) {
        if (parts.length === 0) throw misuse(`${visible(path)} cannot be put into itself`);
      } else if (stats.isSocket() || stats.isBlockDevice() || stats.isCharacterDevice()) {
        skipped.add(path);
      } else if (walked.stored || !stats.isDirectory()) {
        add(items, walked);
      }
    }
  }
  for (const top of tops) checkFolders(items, top);
  return { items: [...items.values()], skipped: [...skipped] };
}

function checkedName(given: string): string {
  const parts = partsOf(given);
  if (parts.includes('..') || given.includes('\0'))
    throw misuse(
      `"${excerpt(given, 200)}" cannot be the path of an entry: it must lead to a place inside the tar`,
    );
  return parts.join('/');
}

/** A file that is given twice goes in once, and folders of one name merge. Any other clash would lose a file. */
function add(items: Map<string, Item>, item: Item): void {
  if (item.stored === '') throw misuse('An entry of a tar needs a name');
  const earlier = items.get(item.stored);
  if (!earlier) items.set(item.stored, item);
  else if (!canMerge(earlier, item))
    throw misuse(
      `${labelOf(earlier)} and ${labelOf(item)} would both be ${excerpt(item.stored, 200)} in the tar`,
    );
}

function canMerge(one: Item, other: Item): boolean {
  if (!one.stats || !other.stats) return false;
  const [a, b] = [one.stats, other.stats];
  const isSame = one.path === other.path || (a.ino !== 0n && a.ino === b.ino && a.dev === b.dev);
  return isSame || (a.isDirectory() && b.isDirectory());
}

/** Refuses a path that leads through a file or a link, since readers do not extract it. */
function checkFolders(items: Map<string, Item>, stored: string): void {
  const parts = stored.split('/');
  for (let depth = 1; depth < parts.length; depth++) {
    const above = items.get(parts.slice(0, depth).join('/'));
    if (above && !above.stats?.isDirectory())
      throw misuse(
        `${excerpt(stored, 200)} would lie inside ${labelOf(above)}, which is not a folder in the tar`,
      );
  }
}

function labelOf(item: Item): string {
  if (item.stats) return visible(item.path);
  return typeof item.input === 'string' ? visible(item.input) : 'an input with no path';
}
