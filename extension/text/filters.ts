import type { Filter } from '../../worker/protocol';
import { shorten, visible } from './inert';

const longestPattern = 60;

/** Says which lines some filters keep, as in `lines with "ERROR", without /retry \d+/ (match case)`. */
export function describeFilters(filters: Filter[]): string {
  const phrases = filters.map(({ pattern, exclude, regex, ignoreCase, wholeWord }) => {
    const quote = regex ? '/' : '"';
    const flags = [!ignoreCase && 'match case', wholeWord && 'whole word'].filter(Boolean).join(', ');
    const text = `${quote}${visible(shorten(pattern, longestPattern))}${quote}`;
    return `${exclude ? 'without' : 'with'} ${text}${flags && ` (${flags})`}`;
  });
  return `lines ${phrases.join(', ')}`;
}
