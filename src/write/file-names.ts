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

/** The last part of a stored path, whichever separator it uses. */
export function safeBaseName(stored: string): string | undefined {
  return safeName(stored.slice(Math.max(stored.lastIndexOf('/'), stored.lastIndexOf('\\')) + 1));
}

/** What the content of a compressed file is called: `app.log` for `app.log.gz`. */
export function contentName(fileName: string): string {
  const name = fileName.replace(/\.tgz$/i, '.tar').replace(/\.(gz|gzip|bgz)$/i, '');
  return safeName(name === fileName ? `${name}.out` : name) ?? 'content';
}

export class DistinctNames {
  /** For each name that is taken, the last number that was tried after it. */
  private readonly taken = new Map<string, number>();

  /** `a.log`, then `a (2).log`, and so on. */
  claim(wanted: string): string {
    const [stem, extension] = split(wanted);
    let number = this.taken.get(keyOf(wanted)) ?? 1;
    let name = wanted;
    while (this.taken.has(keyOf(name))) name = `${stem} (${++number})${extension}`;
    this.taken.set(keyOf(name), 1).set(keyOf(wanted), number);
    return name;
  }
}

function keyOf(name: string): string {
  return name.normalize('NFD').toUpperCase().toLowerCase();
}

function split(name: string): [stem: string, extension: string] {
  const extension = posix.extname(name);
  return extension.length > 16 ? [name, ''] : [name.slice(0, name.length - extension.length), extension];
}
