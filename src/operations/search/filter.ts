/** What narrows a text to some of its lines. Filters are plain data, so that they can be stored and sent to a thread. */
import { type Level, levels } from '../../content/log/levels';
import { rangeOf } from '../../content/log/time-range';
import { type ColumnId, type Dialect, isDialect } from '../../content/table/dialect';
import { type Comparison, comparisons } from '../../content/table/values';
import { compile, type Query } from './query';

/** Keeps the lines that match a query, or in a log, the records that have such a line. */
export interface TextFilter extends Query {
  kind: 'text';
  /** Whether it keeps the others instead. */
  exclude?: boolean;
  /** Whether it judges each line alone, also in a log. */
  byLine?: boolean;
}

/** Keeps the records of a log from one time up to another. The bounds are as the user writes them. */
export interface TimeFilter {
  kind: 'time';
  since?: string;
  until?: string;
}

/** Keeps the records of a log that have one of these levels. */
export interface LevelFilter {
  kind: 'level';
  levels: Level[];
}

/** Keeps the rows of a table by their cell in one column. */
export interface ColumnFilter {
  kind: 'column';
  column: ColumnId;
  /** What to call the column. */
  name: string;
  comparison: Comparison;
  value: string;
  exclude?: boolean;
}

/** Keeps the rows of a table without its header, and has the other filters keep or drop whole rows. */
export interface RowsFilter extends Dialect {
  kind: 'rows';
}

export type LineFilter = TextFilter | TimeFilter | LevelFilter | ColumnFilter;

/** Filters stack: a line is kept if it passes all of them. */
export type Filter = LineFilter | RowsFilter;

/** Equal filters come out with the same keys in the same order, so their JSON can be compared. */
export function textFilter(
  { pattern, regex, ignoreCase, wholeWord }: Query,
  exclude = false,
  byLine = false,
): TextFilter {
  return {
    kind: 'text',
    pattern,
    ...(regex && { regex }),
    ...(ignoreCase && { ignoreCase }),
    ...(wholeWord && { wholeWord }),
    ...(exclude && { exclude }),
    ...(byLine && { byLine }),
  };
}

export function excludes(filter: Filter): boolean {
  return 'exclude' in filter && filter.exclude === true;
}

export function dialectOf(filters: Filter[]): Dialect | undefined {
  return filters.find((filter) => filter.kind === 'rows');
}

/** The filter whose matches are marked: the last one that includes by text. */
export function markedOf(filters: Filter[]): TextFilter | undefined {
  return filters.filter((filter) => filter.kind === 'text').findLast(({ exclude }) => !exclude);
}

/** The same for two filters that keep the same lines by the same rule. */
export function filterKey(filter: Filter): string {
  if (filter.kind === 'text') return JSON.stringify(textFilter(filter, filter.exclude, filter.byLine));
  return JSON.stringify(filter, Object.keys(filter).sort());
}

/** Whether a value from outside, such as a stored one, is a filter that can be run. */
export function isFilter(value: unknown): value is Filter {
  if (typeof value !== 'object' || value === null) return false;
  const { kind, ...rest } = value as Record<string, unknown>;
  const hasOnly = (fields: object, names: string[], type: string): boolean =>
    Object.entries(fields).every(
      ([name, field]) => names.includes(name) && (typeof field === type || field === undefined),
    );
  try {
    if (kind === 'rows') return isDialect(rest);
    if (kind === 'column') {
      const { column, comparison, exclude = false, name, value: text, ...others } = rest;
      const isColumn =
        typeof column === 'string' || (Number.isSafeInteger(column) && (column as number) >= 0);
      const hasTypes = typeof name === 'string' && typeof text === 'string' && typeof exclude === 'boolean';
      return (
        isColumn && hasTypes && comparisons.includes(comparison as Comparison) && hasOnly(others, [], '')
      );
    }
    if (kind === 'time') return hasOnly(rest, ['since', 'until'], 'string') && rangeOf(rest) !== undefined;
    if (kind === 'level')
      return (
        hasOnly(rest, ['levels'], 'object') && (rest.levels as Level[]).every((each) => levels.includes(each))
      );
    const { pattern, ...flags } = rest;
    if (kind !== 'text' || typeof pattern !== 'string') return false;
    compile({ ...flags, pattern });
    return hasOnly(flags, ['regex', 'ignoreCase', 'wholeWord', 'exclude', 'byLine'], 'boolean');
  } catch {
    return false;
  }
}
