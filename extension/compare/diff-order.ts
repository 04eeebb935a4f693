/** Tells which of two pages in a diff is the original. VS Code does not say, and may open them in either order. */

interface Place {
  scheme: string;
  path: string;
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
  // Against a version from Source Control, the file on disk is the modified one.
  const isReversed = lead === 0 ? first.scheme === 'file' && second.scheme !== 'file' : lead < 0;
  return isReversed ? [second, first] : [first, second];
}

/** How many characters at the end of a path a label also ends with. */
function sharedEnd(path: string, label: string): number {
  const name = label.replaceAll('\\', '/');
  let length = 0;
  while (length < Math.min(path.length, name.length) && path.at(-1 - length) === name.at(-1 - length))
    length++;
  return length;
}
