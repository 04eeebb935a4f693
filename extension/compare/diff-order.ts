/** Tells which of two pages in a diff is the original. VS Code does not say, and may open them in either order. */
import { posix } from 'node:path';

interface Place {
  scheme: string;
  path: string;
  query: string;
}

/**
 * Returns the original and then the modified side.
 * @param label That of the diff's tab: `old.gz ↔ new.gz`, or a title of Source Control's choosing.
 */
export function inDiffOrder<T extends Place>([first, second]: [T, T], label: string): [T, T] {
  const halves = label.split(' ↔ ');
  const fit = (sides: T[]): number =>
    halves.length === 2 ? sharedEnd(sides[0].path, halves[0]) + sharedEnd(sides[1].path, halves[1]) : 0;
  const lead = fit([first, second]) - fit([second, first]);
  const isReversed = lead === 0 ? newness(first) > newness(second) : lead < 0;
  return isReversed ? [second, first] : [first, second];
}

/** Names both versions of a file in Git, since VS Code drops Source Control's own title from a diff of pages. */
export function versionsTitle([original, modified]: [Place, Place]): string | undefined {
  const [before, after] = [original, modified].map(versionOf);
  if (original.path !== modified.path || before === undefined || after === undefined) return undefined;
  return `${posix.basename(modified.path)} (${before} ↔ ${after})`;
}

/** How many characters at the end of a path a label also ends with. */
function sharedEnd(path: string, label: string): number {
  const name = label.replaceAll('\\', '/');
  let length = 0;
  while (length < Math.min(path.length, name.length) && path.at(-1 - length) === name.at(-1 - length))
    length++;
  return length;
}

/** A commit's parent comes before it, commits before the index, and that before the file on disk. */
function newness(place: Place): number {
  const version = versionOf(place) ?? '';
  return version === 'Working Tree' ? 3 : version === 'Index' ? 2 : /[~^]\d*$/.test(version) ? 0 : 1;
}

/** Git's extension writes the revision into its URIs as JSON, with `~` or nothing for the index. */
function versionOf({ scheme, query }: Place): string | undefined {
  if (scheme === 'file') return 'Working Tree';
  const revision = scheme === 'git' ? /"ref":"([^"]*)"/.exec(query)?.[1] : undefined;
  return revision === '' || revision === '~' ? 'Index' : revision?.replace(/^([\da-f]{7})[\da-f]{33,}/, '$1');
}
