/** A tar header: V7, ustar (POSIX.1-1988) or GNU. */
import type { Run } from '../../core/archive/entry-scanner';

export const blockSize = 512;

/** Rounds a size up to whole blocks. */
export function padded(size: number): number {
  return Math.ceil(size / blockSize) * blockSize;
}

export interface TarHeader {
  name: Buffer;
  linkName: Buffer;
  typeFlag: string;
  /** NaN where the field is not a number. */
  size: number;
  mode: number;
  mtime: number;
}

/** The checksum adds up the header's bytes, counting its own as spaces. Old Sun tars sum signed bytes. */
export function hasTarChecksum(block: Buffer): boolean {
  const stored = /^ *([0-7]+)[ \0]/.exec(block.toString('latin1', 148, 156));
  if (block.length < blockSize || !stored) return false;
  let sum = 8 * 32;
  let highBytes = 0;
  for (let at = 0; at < blockSize; at = at === 147 ? 156 : at + 1) {
    sum += block[at];
    highBytes += block[at] >> 7;
  }
  return [sum, sum - 256 * highBytes].includes(parseInt(stored[1], 8));
}

export function parseTarHeader(block: Buffer): TarHeader {
  const name = untilNul(block.subarray(0, 100));
  // GNU, whose magic ends in a space, keeps times where ustar has the prefix.
  const hasPrefix = block[345] !== 0 && block.toString('latin1', 257, 263) === 'ustar\0';
  return {
    name: hasPrefix ? Buffer.concat([untilNul(block.subarray(345, 500)), Buffer.from('/'), name]) : name,
    linkName: untilNul(block.subarray(157, 257)),
    typeFlag: block[156] === 0 ? '0' : String.fromCharCode(block[156]),
    size: numberAt(block, 124, 12),
    mode: numberAt(block, 100, 8),
    mtime: numberAt(block, 136, 12),
  };
}

/** Reads a number: octal text, or base 256 in two's complement when the first bit is set. */
export function numberAt(block: Buffer, start: number, length: number): number {
  if (block[start] & 0x80) {
    const first = (block[start] & 0x3f) - (block[start] & 0x40);
    return block.subarray(start + 1, start + length).reduce((value, byte) => value * 256 + byte, first);
  }
  const digits = /^ *([0-7]*)(?:[ \0]|$)/.exec(block.toString('latin1', start, start + length))?.[1];
  return digits === undefined ? NaN : parseInt(digits || '0', 8);
}

/** Reads the runs of a sparse file from an old GNU header or one of its extension blocks. */
export function runsAt(block: Buffer, start: number, count: number): Run[] {
  const runs: Run[] = [];
  for (let at = start; runs.length < count && block[at] !== 0; at += 24)
    runs.push({ offset: numberAt(block, at, 12), length: numberAt(block, at + 12, 12) });
  return runs;
}

export function untilNul(bytes: Buffer): Buffer {
  const end = bytes.indexOf(0);
  return end === -1 ? bytes : bytes.subarray(0, end);
}

/** Parses pax records, "LENGTH key=value\n" with the length in bytes. Undefined if one is malformed. */
export function parsePax(data: Buffer): [key: string, value: Buffer][] | undefined {
  const records: [string, Buffer][] = [];
  for (let at = 0; at < data.length && data[at] !== 0;) {
    const length = /^\d+ /.exec(data.toString('latin1', at, at + 12))?.[0] ?? '0';
    const record = data.subarray(at + length.length, at + Number(length));
    const equals = record.indexOf('=');
    at += Number(length);
    if (equals < 1 || at > data.length || record.at(-1) !== 0x0a) return undefined;
    records.push([record.toString('latin1', 0, equals), record.subarray(equals + 1, -1)]);
  }
  return records;
}
