/** Finds out what the path of an output leads to: a file, a device, a pipe or a descriptor. */
import { readlink, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { systemCode } from '../files/system-error';

/** Linux follows no more links than this. */
const maxLinkCount = 40;

/** A device, pipe or descriptor. It is written directly, since no new file can be renamed over it. */
export interface DirectTarget {
  /** The path to open, unless the target is a descriptor of this process. */
  path: string;
  descriptor?: number;
  /** Whether it is a descriptor on a file that has content. */
  hasContent: boolean;
}

/** Describes a direct target. Returns undefined for a file, a folder, or a path with nothing at it. */
export async function directTarget(path: string): Promise<DirectTarget | undefined> {
  const device = process.platform === 'win32' ? windowsDevice(path) : undefined;
  if (device) return { path: device, hasContent: false };
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isDirectory()) return undefined;
  const named = descriptorNamed(await followLinks(path, (step) => descriptorNamed(step) !== undefined));
  if (named) return { path, ...named, hasContent: stats?.isFile() === true && stats.size > 0 };
  return stats && !stats.isFile() ? { path, hasContent: false } : undefined;
}

/** Node opens every path in a form that hides Windows' devices, so `NUL` has to be spelled `\\.\NUL`. */
export function windowsDevice(path: string): string | undefined {
  if (/^[\\/]{2}(\.[\\/](?![a-z]:[\\/]|UNC[\\/]|Volume\{.*\}[\\/])|\?[\\/]pipe[\\/])/i.test(path))
    return path;
  if (/^[\\/]{2}[.?][\\/]/.test(path)) return undefined;
  const name = /(?:^|[\\/]|^[a-z]:)(NUL|CON|CONOUT\$|PRN|AUX|(?:COM|LPT)[1-9¹²³])[ .]*:?$/i.exec(path)?.[1];
  return name && `\\\\.\\${name}`;
}

/** Returns the file that a write reaches through any links, whether or not it exists yet. */
export function realTarget(path: string): Promise<string> {
  return realpath(path).catch(async () => {
    // The system may refuse to follow a link, such as another user's in /tmp, and then we do not follow it either.
    const isMissing = systemCode(await stat(path).catch((error: unknown) => error)) === 'ENOENT';
    return followLinks(path, () => !isMissing);
  });
}

/** Follows links one at a time, up to a path that is no link or at which `stops` is true. */
async function followLinks(start: string, stops: (path: string) => boolean): Promise<string> {
  let path = start;
  for (let count = 0; count < maxLinkCount; count++) {
    const folder = await realpath(dirname(path)).catch(() => undefined);
    if (folder === undefined || path.endsWith('/') || path.endsWith(sep)) return path;
    path = join(folder, basename(path));
    const next = stops(path) ? undefined : await readlink(path).catch(() => undefined);
    if (next === undefined) return path;
    // `join` would remove `..` textually, which is wrong after a link to a folder.
    path = isAbsolute(next) ? next : folder + sep + next;
  }
  return resolve(start);
}

/** Matches the paths that `/dev/stdout` and the like lead to. Only our own descriptors get a number. */
function descriptorNamed(path: string): Pick<DirectTarget, 'descriptor'> | undefined {
  const match = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d{1,9})$/.exec(path);
  if (!match) return undefined;
  return Number(match.at(1) ?? process.pid) === process.pid ? { descriptor: Number(match[2]) } : {};
}
