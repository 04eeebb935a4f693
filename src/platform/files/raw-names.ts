/**
 * File names that are not UTF-8, which Linux allows. Node turns their bytes into U+FFFD, and then cannot find the file.
 * Here each such byte becomes a lone surrogate from U+DC80 to U+DCFF, which no real text has, and can be turned back.
 */
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';

const rawByte = /([\udc80-\udcff])/u;

export function hasRawBytes(name: string): boolean {
  return rawByte.test(name);
}

export function nameFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const escaped = (part: string): string =>
    isUtf8(Buffer.from(part, 'latin1'))
      ? Buffer.from(part, 'latin1').toString()
      : part.replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(0xdc00 + byte.charCodeAt(0)));
  return bytes.toString('latin1').split('/').map(escaped).join('/');
}

export function bytesOfName(name: string): Buffer {
  if (!hasRawBytes(name)) return Buffer.from(name);
  const parts = name.split(rawByte);
  return Buffer.concat(
    parts.map((part, at) => (at % 2 ? Buffer.of(part.charCodeAt(0) - 0xdc00) : Buffer.from(part))),
  );
}

/** Converts a path to the form in which `node:fs` can open it. */
export function systemPath(path: string): string | Buffer {
  return hasRawBytes(path) && process.platform !== 'win32' ? bytesOfName(path) : path;
}

/** Restores the bytes that Node replaced in the process's arguments. Look-alikes are matched in order. */
export function withRawBytes(args: readonly string[]): string[] {
  if (process.platform !== 'linux' || !args.some((arg) => arg.includes('\ufffd'))) return [...args];
  const given = ownArguments();
  return args.map((arg) => {
    const at = given.findIndex((bytes) => bytes.toString() === arg);
    return at === -1 ? arg : nameFromBytes(given.splice(at, 1)[0]);
  });
}

function ownArguments(): Buffer[] {
  try {
    return readFileSync('/proc/self/cmdline', 'latin1')
      .split('\0')
      .map((arg) => Buffer.from(arg, 'latin1'));
  } catch {
    return [];
  }
}
