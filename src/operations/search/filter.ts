/** What narrows a text to some of its lines. Filters are plain data, so that they can be stored and sent to a thread. */
import { compile, type Query } from './query';

/** Keeps the lines that match a query. */
export interface TextFilter extends Query {
  kind: 'text';
  /** Whether it keeps the lines that do not match instead. */
  exclude?: boolean;
}

/** Filters stack: a line is kept if it passes all of them. */
export type Filter = TextFilter;

/** Equal filters come out with the same keys in the same order, so their JSON can be compared. */
export function textFilter({ pattern, regex, ignoreCase, wholeWord }: Query, exclude = false): TextFilter {
  return {
    kind: 'text',
    pattern,
    ...(regex && { regex }),
    ...(ignoreCase && { ignoreCase }),
    ...(wholeWord && { wholeWord }),
    ...(exclude && { exclude }),
  };
}

/** The same for two filters that keep the same lines by the same rule. */
export function filterKey(filter: Filter): string {
  return JSON.stringify(textFilter(filter, filter.exclude));
}

/** Whether a value from outside, such as a stored one, is a filter that can be run. */
export function isFilter(value: unknown): value is Filter {
  if (typeof value !== 'object' || value === null) return false;
  const { kind, pattern, ...flags } = value as Record<string, unknown>;
  const isFlag = ([name, flag]: [string, unknown]): boolean =>
    ['regex', 'ignoreCase', 'wholeWord', 'exclude'].includes(name) && typeof flag === 'boolean';
  if (kind !== 'text' || typeof pattern !== 'string' || !Object.entries(flags).every(isFlag)) return false;
  try {
    compile({ ...flags, pattern });
    return true;
  } catch {
    return false;
  }
}
