/** The wording of each thing that can be wrong with a gzip file. */
import type { Problem, ProblemKind } from '../problem';
import { counted, excerpt, grouped, hex } from '../text/display';
import { type HeaderFault, trailerSize } from './header';

/** A problem before it is placed in a member and in the content. */
export type Fault = Pick<Problem, 'kind' | 'offset' | 'length' | 'message' | 'expected' | 'actual'>;

const warnings: readonly ProblemKind[] = ['trailing-bytes', 'stray-bytes', 'missing-bgzf-eof'];

export function placeFault(fault: Fault, member: number | null, contentOffset: number): Problem {
  const { kind, offset, length, ...rest } = fault;
  const severity = warnings.includes(kind) ? 'warning' : 'error';
  return { kind, severity, offset, length, contentOffset, member, ...rest };
}

/** "2 (app.log)": what follows the word "member" in a message. */
export function memberLabel(number: number, name: string | null | undefined): string {
  return name ? `${number} (${excerpt(name)})` : String(number);
}

export function emptyFile(): Fault {
  return {
    kind: 'truncated',
    offset: 0,
    length: 0,
    message: 'The file is empty: it ends before its first member',
  };
}

export function truncated(label: string, offset: number, atEndOfFile: boolean): Fault {
  const cause = atEndOfFile
    ? 'the file was cut, or may still be being written'
    : 'another member begins there, so its writer may have crashed';
  const message = `Member ${label} ends early at offset ${grouped(offset)}: ${cause}`;
  return { kind: 'truncated', offset, length: 0, message };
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
  const message = `Member ${label} at offset ${grouped(offset)} cannot be read: ${causes[fault]()}`;
  return { kind: 'bad-header', offset, length: 0, message };
}

export function badData(label: string, offset: number, cause: string): Fault {
  const message = `Member ${label} has corrupt data at offset ${grouped(offset)} (${cause})`;
  return { kind: 'bad-data', offset, length: 0, message };
}

export function missingTrailer(label: string, offset: number, length: number): Fault {
  const what = length === 0 ? 'no trailer' : `only ${length} of its trailer's ${trailerSize} bytes`;
  const message = `Member ${label} has ${what} at offset ${grouped(offset)}, so its content cannot be checked`;
  return { kind: 'missing-trailer', offset, length, message };
}

export function headerCrcMismatch(label: string, offset: number, expected: number, actual: number): Fault {
  const message = `Header CRC mismatch in member ${label}: stored ${hex(expected, 4)}, computed ${hex(actual, 4)}`;
  return { kind: 'header-crc', offset, length: 2, message, expected, actual };
}

export function crcMismatch(label: string, offset: number, expected: number, actual: number): Fault {
  const message = `CRC-32 mismatch in member ${label}: stored ${hex(expected)}, computed ${hex(actual)}`;
  return { kind: 'crc-mismatch', offset, length: 4, message, expected, actual };
}

export function lengthMismatch(label: string, offset: number, expected: number, actual: number): Fault {
  const message = `Length mismatch in member ${label}: stored ${grouped(expected)}, counted ${grouped(actual)}`;
  return { kind: 'length-mismatch', offset, length: 4, message, expected, actual };
}

export function strayBytes(offset: number, length: number, nextMember: number): Fault {
  const message = notGzip(offset, length, `before member ${nextMember}`);
  return { kind: 'stray-bytes', offset, length, message };
}

export function trailingBytes(offset: number, length: number): Fault {
  return {
    kind: 'trailing-bytes',
    offset,
    length,
    message: notGzip(offset, length, 'after the last member'),
  };
}

export function missingBgzfEnd(offset: number): Fault {
  const message = `The empty block that ends a BGZF file is missing at offset ${grouped(offset)}: the file may have been cut`;
  return { kind: 'missing-bgzf-eof', offset, length: 0, message };
}

function notGzip(offset: number, length: number, where: string): string {
  return `${counted(length, 'byte')} ${where}, at offset ${grouped(offset)}, ${length === 1 ? 'is' : 'are'} not gzip data`;
}
