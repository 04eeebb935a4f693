/** Turns stored names into names that are safe on every system, and that differ even where case does not count. */
import { posix } from 'node:path';

/** In bytes. File systems allow 255, and a number may be added. */
const maxNameSize = 230;

const forbidden = /[\p{Cc}\p{Bidi_Control}\u2028\u2029<>:"|?*/\\]/gu;
const windowsDevice = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;

/** One part of a path. Undefined when nothing is left of it, as of `..`. */
function safeName(stored: string): string | undefined {
  const [stem, extension] = split(stored.replace(forbidden, '_'));
  const room = new Uint8Array(maxNameSize - Buffer.byteLength(extension));
  // Windows drops dots and spaces at the end.
  const name = (stem.slice(0, new TextEncoder().encodeInto(stem, room).read) + extension).replace(
    /[. ]+$/,
    '',
  );
  return name === '' ? undefined : name.replace(windowsDevice, '_$&');
}

/** One part of an entry's path, changed only as far as this system needs, so that a source tree stays as it is. */
export function diskName(stored: string, platform = process.platform): string {
  // eslint-disable-next-line no-control-regex -- they would steer a terminal that lists the folder
  const isUsable =
    platform !== 'win32' && !/^\.\.$|[\0-\x1f\x7f]/.test(stored) && Buffer.byteLength(stored) <= 255;
  return isUsable ? stored : (safeName(stored) ?? '__');
}

/** The last part of a stored path, whichever separator it uses. */
export function safeBaseName(stored: string): string | undefined {
  return safeName(stored.slice(Math.max(stored.lastIndexOf('/'), stored.lastIndexOf('\\')) + 1));
}

/** What the content of a compressed file is called: `app.log` for `app.log.gz`. */
export function contentName(fileName: string): string {
  const name = fileName
    .replace(/\.(tgz|tzst)$/i, '.tar')
    .replace(/\.(gz|gzip|bgz|zstd?|zlib|zz|deflate)$/i, '');
  return safeName(name === fileName ? `${name}.out` : name) ?? 'content';
}

export class DistinctNames {
  /** For each name that is taken, the last number that was tried after it. */
  private readonly taken = new Map<string, number>();

  constructor(private readonly ignoresCase = true) {}

  /** `a.log`, then `a (2).log`, and so on. */
  claim(wanted: string): string {
    const key = this.keyOf(wanted);
    let number = this.taken.get(key) ?? 1;
    let name = wanted;
    while (this.taken.has(this.keyOf(name))) name = split(wanted).join(` (${++number})`);
    this.taken.set(this.keyOf(name), 1).set(key, number);
    return name;
  }

  private keyOf(name: string): string {
    return this.ignoresCase ? name.normalize('NFD').toUpperCase().toLowerCase() : name;
  }
}

function split(name: string): [stem: string, extension: string] {
  const extension = posix.extname(name);
  return extension.length > 16 ? [name, ''] : [name.slice(0, name.length - extension.length), extension];
}
