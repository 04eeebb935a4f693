/** Turns stored names into names that are safe on every system, and that differ even where case does not count. */
import { posix } from '../../platform/path';

/** The longest name that file systems take, in bytes of UTF-8, or on Windows in units of UTF-16. */
const systemNameSize = 255;

/** A name is shortened to this size, which leaves room for a number such as ` (2)`. */
const maxNameSize = 230;

const forbidden = /[\p{Cc}\p{Bidi_Control}\u2028\u2029<>:"|?*/\\]/gu;
const windowsDevice = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;

/** Makes one part of a path safe on every system. Returns undefined if nothing is left, as with `..`. */
export function safeName(stored: string, isShort = false): string | undefined {
  const usable = stored.replace(forbidden, '_');
  // Windows drops dots and spaces at the end.
  const name = (isShort ? usable : shortened(usable).join('')).replace(/[. ]+$/, '');
  return name === '' ? undefined : name.replace(windowsDevice, '_$&');
}

/** Changes one part of an entry's path only as far as this system needs, so a source tree stays intact. */
export function diskName(stored: string, platform = process.platform): string {
  const isShort = (platform === 'win32' ? stored.length : Buffer.byteLength(stored)) <= systemNameSize;
  // Control characters are replaced everywhere, since a terminal that lists the folder would obey them.
  const isUsable = platform !== 'win32' && isShort && !/^\.\.$|[^ -~\x80-\uffff]/.test(stored);
  return isUsable ? stored : (safeName(stored, isShort) ?? '__');
}

/**
 * Whether a name needs no change here, and is one name with another such name only if they differ in nothing but case.
 * It is ASCII, has no `~` as Windows' short names do, and does not end in a dot or a space, which FAT drops.
 */
export function isPlainName(name: string): boolean {
  return /^[ -}]+(?<![. ])$/.test(name) && diskName(name) === name;
}

/** The last part of a stored path, whichever separator it uses. */
export function lastPart(stored: string): string {
  return stored.slice(Math.max(stored.lastIndexOf('/'), stored.lastIndexOf('\\')) + 1);
}

export function safeBaseName(stored: string): string | undefined {
  return safeName(lastPart(stored));
}

export class DistinctNames {
  private readonly taken = new Set<string>();
  /** For each name that has been numbered, the last number. */
  private readonly numbers = new Map<string, number>();

  constructor(private readonly ignoresCase = true) {}

  /** Reserves a name and returns it, with a number if it is taken: `a.log`, then `a (2).log`, and so on. */
  claim(wanted: string): string {
    let name = wanted;
    if (this.taken.has(this.keyOf(name))) {
      const parts = shortened(wanted);
      const key = this.keyOf(parts.join(''));
      let number = this.numbers.get(key) ?? 1;
      while (this.taken.has(this.keyOf(name))) name = parts.join(` (${++number})`);
      this.numbers.set(key, number);
    }
    this.taken.add(this.keyOf(name));
    return name;
  }

  private keyOf(name: string): string {
    return this.ignoresCase ? name.normalize('NFD').toUpperCase().toLowerCase() : name;
  }
}

/** Splits a name into stem and extension, and cuts the stem if the name is too long. */
function shortened(name: string): [stem: string, extension: string] {
  const last = posix.extname(name);
  const extension = last.length > 16 ? '' : last;
  const stem = name.slice(0, name.length - extension.length);
  const room = new Uint8Array(maxNameSize - Buffer.byteLength(extension));
  return [stem.slice(0, new TextEncoder().encodeInto(stem, room).read), extension];
}

/**
 * Returns a path's suffix with its dot, or '' for a non-path. It is in lower case, except for `.Z`
 * (compress), since `.z` means gzip.
 */
export function suffixOf(target: unknown): string {
  const suffix = (typeof target === 'string' && /\.\w+$/.exec(target)?.[0]) || '';
  return suffix === '.Z' ? suffix : suffix.toLowerCase();
}

/** Turns `'gz tgz'` into `['.gz', '.tgz']`. */
export function suffixList(words: string): string[] {
  return words.split(/\s+/).map((word) => `.${word}`);
}
