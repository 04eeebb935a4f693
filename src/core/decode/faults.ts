/** The messages for faults that any format can have. A label is a name such as "member 2 (app.log)". */
import { counted, excerpt, grouped, hex } from '../../base/display';
import type { Format } from '../../base/format';
import type { Problem, ProblemKind } from '../../base/problem';

/** Something wrong at an offset. It becomes a `Problem` once its member and content offset are known. */
export type Fault = Pick<Problem, 'kind' | 'offset' | 'length' | 'message' | 'expected' | 'actual' | 'entry'>;

const warnings: readonly ProblemKind[] = [
  'trailing-bytes',
  'stray-bytes',
  'missing-bgzf-eof',
  'unsafe-entry',
  'renamed-entry',
  'wrong-field',
  'not-searched',
  'not-checked',
  'missing-file',
  'uncertain-times',
];

export function toProblem(fault: Fault, member: number | null, contentOffset: number): Problem {
  const { kind, offset, length, ...rest } = fault;
  const severity = warnings.includes(kind) ? 'warning' : 'error';
  return { kind, severity, offset, length, contentOffset, member, ...rest };
}

export function memberLabel(number: number, name?: string | null): string {
  return name ? `member ${number} (${excerpt(name)})` : `member ${number}`;
}

export function entryLabel(path: string): string {
  return `entry ${excerpt(path, 200)}`;
}

/** Capitalises a label for the start of a sentence. */
export function leading(label: string): string {
  return label[0].toUpperCase() + label.slice(1);
}

export function truncated(label: string, offset: number, atEndOfFile: boolean): Fault {
  const cause = atEndOfFile
    ? 'the file was cut, or may still be being written'
    : 'another member begins there, so its writer may have crashed';
  const message = `${leading(label)} ends early at offset ${grouped(offset)}: ${cause}`;
  return { kind: 'truncated', offset, length: 0, message };
}

export function unreadable(kind: ProblemKind, label: string, offset: number, cause: string): Fault {
  const message = `${leading(label)} at offset ${grouped(offset)} cannot be read: ${cause}`;
  return { kind, offset, length: 0, message };
}

/** @param given The id of the dictionary that was given: null if it has none, undefined if none was. */
export function needsDictionary(
  label: string,
  offset: number,
  wanted: number,
  given: number | null | undefined,
  show: (id: number) => string,
): Fault {
  const instead =
    given === undefined
      ? 'none was given'
      : `the one given has ${given === null ? 'no id' : `id ${show(given)}`}`;
  const cause = `it needs the dictionary with id ${show(wanted)}, and ${instead}`;
  return {
    ...unreadable('needs-dictionary', label, offset, cause),
    expected: wanted,
    actual: given ?? undefined,
  };
}

export function badData(label: string, offset: number, cause: string): Fault {
  const message = `${leading(label)} has corrupt data at offset ${grouped(offset)} (${cause})`;
  return { kind: 'bad-data', offset, length: 0, message };
}

export function missingTrailer(label: string, offset: number, length: number, trailerSize: number): Fault {
  const what = length === 0 ? 'no trailer' : `only ${length} of its trailer's ${trailerSize} bytes`;
  const message = `${leading(label)} has ${what} at offset ${grouped(offset)}, so its content cannot be checked`;
  return { kind: 'missing-trailer', offset, length, message };
}

export function checksumMismatch(
  name: string,
  label: string,
  offset: number,
  expected: number,
  actual: number,
): Fault {
  const message = `${name} mismatch in ${label}: stored ${hex(expected)}, computed ${hex(actual)}`;
  return { kind: 'crc-mismatch', offset, length: 4, message, expected, actual };
}

export function lengthMismatch(label: string, offset: number, expected: number, actual: number): Fault {
  const message = `Length mismatch in ${label}: stored ${grouped(expected)}, counted ${grouped(actual)}`;
  return { kind: 'length-mismatch', offset, length: 4, message, expected, actual };
}

export function strayBytes(format: Format, offset: number, length: number, nextMember: number): Fault {
  const message = describeJunk(format, offset, length, `before member ${nextMember}`);
  return { kind: 'stray-bytes', offset, length, message };
}

export function trailingBytes(
  format: Format,
  offset: number,
  length: number,
  after = 'the last member',
): Fault {
  const message = describeJunk(format, offset, length, `after ${after}`);
  return { kind: 'trailing-bytes', offset, length, message };
}

function describeJunk(format: Format, offset: number, length: number, where: string): string {
  return `${counted(length, 'byte')} ${where}, at offset ${grouped(offset)}, ${length === 1 ? 'is' : 'are'} not ${format} data`;
}
