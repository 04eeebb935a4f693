/** The messages for faults that only a gzip file can have. */
import { grouped, hex } from '../../../base/display';
import { type Fault, unreadable } from '../../../core/decode/faults';
import type { HeaderFault } from './header';

export function emptyFile(): Fault {
  const message = 'The file is empty: it ends before its first member';
  return { kind: 'truncated', offset: 0, length: 0, message };
}

export function badHeader(
  label: string,
  offset: number,
  fault: Exclude<HeaderFault, 'incomplete'>,
  start: Buffer,
): Fault {
  const causes = {
    method: () => `its compression method is ${start[2]}, but gzip knows only 8 (deflate)`,
    flags: () => `its flags (0x${hex(start[3], 2)}) set reserved bits`,
    'long-name': () => 'its name is longer than the limit of 1 MiB',
    'long-comment': () => 'its comment is longer than the limit of 1 MiB',
  };
  return unreadable('bad-header', label, offset, causes[fault]());
}

export function headerCrcMismatch(label: string, offset: number, expected: number, actual: number): Fault {
  const message = `Header CRC mismatch in ${label}: stored ${hex(expected, 4)}, computed ${hex(actual, 4)}`;
  return { kind: 'header-crc', offset, length: 2, message, expected, actual };
}

export function missingBgzfEnd(offset: number): Fault {
  const message = `The empty block that ends a BGZF file is missing at offset ${grouped(offset)}: the file may have been cut`;
  return { kind: 'missing-bgzf-eof', offset, length: 0, message };
}
