/** The files, folders and links of a `Stage`, and how the writing of one fails. */
import type { Stats } from 'node:fs';
import { lstat, readlink } from 'node:fs/promises';
import { GzlensError } from '../../base/errors';
import { explain, systemCode } from '../files/system-error';
import type { Attributes } from './staged-file';

/** Something that has a name in the stage or in the target. */
export interface Named {
  name: string;
  kind: 'file' | 'folder' | 'link';
  /** Where it is on the disk until the stage is committed. */
  path: string;
  /** Whether the target has it already. An old folder is left as it is, except that items are added to it. */
  isOld: boolean;
  linkTarget?: string;
}

export interface Item extends Named {
  /** Every item has a parent, except for the target folder itself. */
  parent?: Item;
  /** Where it is on the disk after the commit. */
  target: string;
  /** The device number of the file system that it is on. */
  device: number;
  /** What the target has under its name now. */
  existing?: Stats;
  /** Whether a link leads to a folder. It is set once that is known. */
  leadsToFolder?: boolean;
  /** The time and mode of a folder or a link, which are applied later. */
  attributes?: Attributes;
  /** For a file that replaces another, this resolves once it is on the disk or has failed. */
  closed?: Promise<unknown>;
  /** A failure that came after the item was added. */
  failure?: GzlensError;
  isRemoved: boolean;
}

/** One item cannot be written, which need not keep the others from being written. */
export class ItemFailure extends GzlensError {
  /** @param reason The message's end, without the path. */
  constructor(
    { code, message, cause }: GzlensError,
    readonly reason: string,
  ) {
    super(code, message, { cause });
  }
}

const reasons: Partial<Record<string, string>> = {
  EISDIR: 'a folder is in the way',
  ENAMETOOLONG: 'its name or its path is too long',
  EINVAL: 'the file system does not allow its name',
  EILSEQ: 'the file system does not allow its name',
};

/** Turns an error of the operating system into an `ItemFailure`. Any other error is thrown as it is. */
export function failureAt(target: string, error: unknown): ItemFailure {
  const worded = explain(error, 'write', target);
  if (worded === error || !(worded instanceof GzlensError)) throw error;
  const general = worded.message.slice(worded.message.lastIndexOf(': ') + 2);
  return new ItemFailure(worded, reasons[systemCode(error) ?? ''] ?? general);
}

/** Whether neither the item nor a folder around it was removed. */
export function isPresent(item: Item): boolean {
  for (let at: Item | undefined = item; at; at = at.parent) if (at.isRemoved) return false;
  return true;
}

/** The names from the target folder down to an item. */
export function namesTo(item: Item): string[] {
  const names: string[] = [];
  for (let at = item; at.parent; at = at.parent) names.push(at.name);
  return names.reverse();
}

/** Finds what is at a path, without following a link there. It is `unknown` when the system cannot tell. */
export async function lookAt(
  path: string,
  name: string,
  isOld: boolean,
): Promise<Named | 'missing' | 'unknown'> {
  try {
    const stats = await lstat(path);
    if (!stats.isSymbolicLink()) return { name, kind: stats.isDirectory() ? 'folder' : 'file', path, isOld };
    const linkTarget = await readlink(path);
    // Bytes that are not UTF-8 were lost in the reading, so such a link cannot be followed by its text.
    return isOld && linkTarget.includes('\ufffd')
      ? 'unknown'
      : { name, kind: 'link', path, isOld, linkTarget };
  } catch (error) {
    return systemCode(error) === 'ENOENT' || name.length > 255 ? 'missing' : 'unknown';
  }
}
