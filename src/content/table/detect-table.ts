/** Tells from the first lines of a text, and from its name, whether it is a table and how that is laid out. */
import { splitRow } from './cells';
import { detectDelimited } from './detect-delimited';
import type { Delimiter, Dialect, TableChoice } from './dialect';
import { detectGenomics } from './genomics';
import { columnsOf, type Table } from './table';

const delimiterOfSuffix: Partial<Record<string, Delimiter>> = { csv: ',', tsv: '\t', tab: '\t', psv: '|' };

export interface TableRequest {
  /** The name of the content, without the suffix of a compression. */
  name: string;
  /** With a choice, even an empty one, any text is read as a table. */
  choice?: TableChoice;
}

/** Returns `more` if the lines are all comments, so that a longer sample is needed. */
export function detectTable(
  lines: string[],
  { name: given, choice }: TableRequest,
): Table | 'more' | undefined {
  const name = given.toLowerCase();
  if (Object.values(choice ?? {}).length === 0) {
    const known = detectGenomics(lines, name) ?? detectJsonLines(lines, name);
    if (known) return known;
  }
  const preferred = delimiterOfSuffix[/\.(\w+)$/.exec(name)?.[1] ?? ''];
  const isNamed = preferred !== undefined || choice !== undefined;
  if (lines.every((line) => /^(#|$)/.test(line)) && !choice) return isNamed ? 'more' : undefined;
  // Rows that end in lone CRs are not lines if the text has an LF too.
  if (!choice && /\r./.test(lines[0] ?? '')) return undefined;
  // A log often has one comma in each line, or a few tabs.
  if (!isNamed && /[._-]log\b|\.(?:json|md|[jt]sx?|py|[ch]|java|sql|xml|html?)$/.test(name)) return undefined;
  const { table, isConvincing } = detectDelimited(lines, choice ?? {}, preferred);
  return isNamed || isConvincing ? table : undefined;
}

function detectJsonLines(lines: string[], name: string): Table | undefined {
  const dialect: Dialect = { quotes: false, firstLine: 1, decimalComma: false, comments: false };
  const filled = lines.filter((line) => line !== '').slice(0, 200);
  const objects = filled
    .filter((line) => /^\s*\{/.test(line))
    .map((line) => splitRow(line, dialect))
    .filter(({ keys }) => keys);
  const isNamed = /\.(?:jsonl|ndjson|jsonlines)$/.test(name);
  if (
    isNamed
      ? objects.length === 0
      : objects.length < Math.max(2, 0.7 * filled.length) || !/^\s*\{.*\}/.test(filled.slice(0, 3).join(''))
  )
    return undefined;

  const indexes = new Map<string, number>();
  const rows = objects.map(({ keys = [], cells }) => {
    const row: string[] = [];
    keys.forEach((key, at) => {
      if (!indexes.has(key)) indexes.set(key, indexes.size);
      row[indexes.get(key) ?? 0] = cells[at];
    });
    return row;
  });
  return {
    kind: 'JSON Lines',
    dialect,
    columns: columnsOf([...indexes.keys()], rows, false),
    headerLine: 0,
    foldedCount: 0,
  };
}
