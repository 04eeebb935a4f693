/** Follows an archive's symbolic links, among its own entries only. */
import { excerpt } from '../base/display';
import { type EntryFacts, partsOf } from '../base/entry';
import { GzlensError } from '../base/errors';
import type { Archive } from '../core/archive/archive';
import { collect } from '../core/decode/damage';
import { loadCodec } from '../core/text/encoding';
import { isUtf8 } from '../platform/buffer';
import type { EntryLookup } from './lookup';

/** These limits are those of Linux. */
const maxLinks = 40;
export const maxTargetSize = 4096;

/**
 * Replaces each link in a path by its target. Any part after a file is a path inside that file, and is kept.
 * @param followsLast Whether a link at the very end is followed too.
 */
export async function resolveLinks(
  archive: Archive,
  lookup: EntryLookup,
  path: string,
  followsLast: boolean,
): Promise<string> {
  const refuse = (cause: string): GzlensError =>
    new GzlensError('not-found', `Cannot read ${excerpt(path, 200)}: ${cause}`);
  const resolved: string[] = [];
  const rest = partsOf(path);
  let count = 0;
  let target = '';
  const leadsOutside = (): GzlensError =>
    refuse(`a link leads to ${excerpt(target, 200)}, outside the archive`);
  for (let name = rest.shift(); name !== undefined; name = rest.shift()) {
    if (name === '..' && count > 0) {
      if (resolved.pop() === undefined) throw leadsOutside();
      continue;
    }
    const entry = lookup.at([...resolved, name].join('/'));
    if (entry?.type !== 'symlink' || (rest.length === 0 && !followsLast)) {
      resolved.push(name);
      if (entry && entry.type !== 'directory') break;
      continue;
    }
    if (++count > maxLinks) throw refuse('its links go in a circle');
    target = await targetOf(archive, entry);
    if (target.startsWith('/')) throw leadsOutside();
    rest.unshift(...partsOf(target));
  }
  return [...resolved, ...rest].join('/');
}

/** Reads a link's target. Some formats, such as zip, store it as the entry's content. */
async function targetOf(archive: Archive, entry: EntryFacts): Promise<string> {
  return (
    entry.linkTarget ??
    decodeTarget(archive, await collect(archive.content(entry).chunks({ length: maxTargetSize })))
  );
}

/** Decodes a link's target. One that is not UTF-8 is taken to be in the code page of the entry names. */
export function decodeTarget({ nameEncoding }: Archive, bytes: Buffer): string {
  return loadCodec(nameEncoding && !isUtf8(bytes) ? nameEncoding : 'utf8').decode(bytes);
}
