import type { Row } from '../../../../worker/protocol';

const rowBytes = 16;
/** Where the digits of a byte start. The two halves of a row stand apart. */
const digitsColumn = (byte: number): number => 3 * byte + (byte >= rowBytes / 2 ? 1 : 0);
const asciiColumn = digitsColumn(rowBytes) + 1;

/** A row of bytes as hex and ASCII, with each match marked in both. */
export function hexRow(row: Row): Row {
  let digits = '';
  for (let byte = 0; byte < row.text.length; byte++) {
    digits = digits.padEnd(digitsColumn(byte)) + row.text.charCodeAt(byte).toString(16).padStart(2, '0');
  }
  const matches = row.matches ?? [];
  return {
    ...row,
    continued: false,
    text: digits.padEnd(asciiColumn) + row.text.replace(/[^ -~]/g, '.'),
    memberStarts: row.memberStarts?.map(({ member, column }) => ({ member, column: digitsColumn(column) })),
    matches: [
      ...matches.map(({ index, start, end }) => ({
        index,
        start: digitsColumn(start),
        end: digitsColumn(end - 1) + 2,
      })),
      ...matches.map(({ index, start, end }) => ({
        index,
        start: asciiColumn + start,
        end: asciiColumn + end,
      })),
    ],
  };
}

export function hexOffset(offset: number): string {
  return offset.toString(16).padStart(8, '0');
}
