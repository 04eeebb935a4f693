import type { ColumnFilter, Comparison, Filter, Level, TextFilter } from '../../worker/protocol';
import { shorten, visible } from './inert';

const longestPattern = 60;

export const levelNames: Record<Level, string> = {
  error: 'Error',
  warning: 'Warning',
  info: 'Info',
  debug: 'Debug',
};

/** Says which lines some filters keep, as in `lines with "ERROR", without /retry \d+/ (match case)`. */
export function describeFilters(filters: Filter[]): string {
  return `lines ${filters
    .filter((filter) => filter.kind !== 'rows')
    .map(describeFilter)
    .join(', ')}`;
}

export function describeFilter(filter: Exclude<Filter, { kind: 'rows' }>): string {
  if (filter.kind === 'text') return describeText(filter);
  if (filter.kind === 'level') return `of level ${filter.levels.join(' or ')}`;
  if (filter.kind === 'column') return `where ${describeColumnFilter(filter)}`;
  const { since, until } = filter;
  if (since === undefined) return `before ${until}`;
  if (until === undefined) return `from ${since}`;
  // The date is said once if both times have the same.
  const date = /^\S+ /.exec(since)?.[0];
  return `from ${since} to ${date && until.startsWith(date) ? until.slice(date.length) : until}`;
}

/** For each comparison, its words and those of its opposite. */
export const comparisonWords: Record<Comparison, [string, string]> = {
  equals: ['equals', 'does not equal'],
  contains: ['contains', 'does not contain'],
  greater: ['is greater than', 'is not greater than'],
  less: ['is less than', 'is not less than'],
  empty: ['is empty', 'is not empty'],
};

export function describeColumnFilter({ name, comparison, value, exclude }: ColumnFilter): string {
  const words = `${visible(shorten(name, longestPattern))} ${comparisonWords[comparison][Number(exclude === true)]}`;
  return comparison === 'empty' ? words : `${words} "${visible(shorten(value, longestPattern))}"`;
}

function describeText({ pattern, exclude, regex, ignoreCase, wholeWord }: TextFilter): string {
  const quote = regex ? '/' : '"';
  const flags = [!ignoreCase && 'match case', wholeWord && 'whole word'].filter(Boolean).join(', ');
  const text = `${quote}${visible(shorten(pattern, longestPattern))}${quote}`;
  return `${exclude ? 'without' : 'with'} ${text}${flags && ` (${flags})`}`;
}
