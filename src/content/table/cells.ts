/** Splits one row into the cells that a person sees. */
import { lazy } from '../../platform/lazy/load';
import { fieldEnd, hasStrayQuote, syntaxOf, unquoted } from './delimited';
import type { Dialect } from './dialect';
import { isJson, membersOf, valueOfJson } from './json-members';

export interface Cells {
  cells: string[];
  /** For JSON Lines, the key of each cell. */
  keys?: string[];
  /** Set for a line that is no row of the table. Its text is then the one cell. */
  aside?: 'blank' | 'comment' | 'not an object' | 'too long';
  /** What is wrong with it, in a few words. */
  flaw?: string;
}

/** The cells, and for each the index of the byte at which it ends in the row's text as UTF-8. */
export type SplitRow = Cells & { ends: number[] };

export function splitRow(text: string, dialect: Omit<Dialect, 'firstLine' | 'decimalComma'>): SplitRow {
  const bytes = Buffer.from(text);
  const whole = { cells: [text], ends: [bytes.length] };
  if (text === '') return { ...whole, aside: 'blank' };
  if (dialect.comments && text.startsWith('#')) return { ...whole, aside: 'comment' };
  if (dialect.delimiter === undefined) {
    const flaw = isJson(text) ? undefined : 'This line is not JSON';
    const members = splitObject(bytes);
    return members
      ? { ...members, flaw }
      : { ...whole, aside: 'not an object', flaw: flaw ?? 'This line is no JSON object' };
  }

  const syntax = syntaxOf(dialect);
  const ends: number[] = [];
  let isStray = false;
  for (let start = 0; start <= bytes.length; start = ends[ends.length - 1] + 1) {
    isStray ||= hasStrayQuote(bytes, start, bytes.length, syntax);
    ends.push(fieldEnd(bytes, start, bytes.length, syntax));
  }
  const { delimiter, quotes } = dialect;
  if (!quotes || !text.includes('"')) return { cells: text.split(delimiter), ends };
  if (!isStray) {
    const [cells] = lazy('csv').parse(bytes, { delimiter, record_delimiter: '\n', relax_quotes: true });
    return { cells, ends };
  }
  // The parser would take a stray quote to go on for ever.
  const cells = ends.map((end, at) =>
    unquoted(bytes.toString('utf8', at > 0 ? ends[at - 1] + 1 : 0, end), true),
  );
  return { cells, ends, flaw: 'A quote in this row is not closed' };
}

function splitObject(bytes: Buffer): Required<Pick<SplitRow, 'cells' | 'keys' | 'ends'>> | undefined {
  const spans = membersOf(bytes, 0, bytes.length);
  if (!spans) return undefined;
  const row = { cells: [] as string[], keys: [] as string[], ends: [] as number[] };
  for (let at = 0; at < spans.length; at += 4) {
    row.keys.push(valueOfJson(bytes.toString('utf8', spans[at], spans[at + 1])));
    row.cells.push(valueOfJson(bytes.toString('utf8', spans[at + 2], spans[at + 3])));
    row.ends.push(spans[at + 3]);
  }
  return row;
}

/** Of a key that an object repeats, the last counts, as in most readers of JSON. */
export function cellAt({ cells, keys }: Cells, column: number | string): string | undefined {
  return cells[typeof column === 'number' ? column : (keys?.lastIndexOf(column) ?? -1)];
}
