import type { Filter, Level, TextFilter } from '../../worker/protocol';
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
  return `lines ${filters.map(describeFilter).join(', ')}`;
}

export function describeFilter(filter: Filter): string {
  if (filter.kind === 'text') return describeText(filter);
  if (filter.kind === 'level') return `of level ${filter.levels.join(' or ')}`;
  const { since, until } = filter;
  if (since === undefined) return `before ${until}`;
  if (until === undefined) return `from ${since}`;
  // The date is said once if both times have the same.
  const date = /^\S+ /.exec(since)?.[0];
  return `from ${since} to ${date && until.startsWith(date) ? until.slice(date.length) : until}`;
}

function describeText({ pattern, exclude, regex, ignoreCase, wholeWord }: TextFilter): string {
  const quote = regex ? '/' : '"';
  const flags = [!ignoreCase && 'match case', wholeWord && 'whole word'].filter(Boolean).join(', ');
  const text = `${quote}${visible(shorten(pattern, longestPattern))}${quote}`;
  return `${exclude ? 'without' : 'with'} ${text}${flags && ` (${flags})`}`;
}
