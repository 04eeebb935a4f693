/** What is known of a table from its first rows. */
import type { Cells } from './cells';
import type { Dialect } from './dialect';
import { isUnknown, numberIn } from './values';

/** More columns than this are not shown. The record of a row still has all its fields. */
export const maxColumns = 16_384;

/** In characters. A grid is sent only the start of a longer cell, with `…` after it. */
export const maxCellLength = 500;

/** In characters. */
const [minWidth, maxWidth] = [3, 40];

export interface Column {
  /** It is empty if the table gives none. */
  name: string;
  /** How many characters most of its values take. */
  width: number;
  isNumeric: boolean;
}

export interface Table {
  kind: 'CSV' | 'TSV' | 'JSON Lines' | 'VCF' | 'BED' | 'GFF' | 'SAM';
  dialect: Dialect;
  columns: Column[];
  /** The number of the line that has the names, or 0 if none has. */
  headerLine: number;
  /** How many lines stand above the header, or without one, above the first row. */
  foldedCount: number;
  /** How many cells a row must have not to be ragged. It is absent where rows may differ. */
  rowWidth?: number;
}

/** A line or several of a sample, split into cells. */
export interface SampleRow extends Cells {
  line: number;
}

/** @param rows The cells of some rows, by column. */
export function columnsOf(names: string[], rows: (string | undefined)[][], decimalComma: boolean): Column[] {
  return names.slice(0, maxColumns).map((name, index) => {
    const values = rows
      .map((cells) => cells[index] ?? '')
      .filter((value) => value !== '' && !isUnknown(value));
    const lengths = values.map(({ length }) => length).sort((a, b) => a - b);
    const numberCount = values.filter((value) => numberIn(value, decimalComma) !== undefined).length;
    const isNumeric = 2 * numberCount > values.length;
    // Numbers get room to grow.
    const usual = isNumeric
      ? (lengths.at(-1) ?? 0) + 2
      : (lengths.at(Math.floor(0.95 * lengths.length)) ?? 0);
    return { name, width: Math.min(Math.max(usual, name.length, minWidth), maxWidth), isNumeric };
  });
}
