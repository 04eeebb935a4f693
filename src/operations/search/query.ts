import { visible } from '../../base/display';
import { misuse } from '../../base/errors';

/** What to look for in each line. */
export interface Query {
  pattern: string;
  /** Whether `pattern` is a JavaScript regular expression. By default it is plain text. */
  regex?: boolean;
  ignoreCase?: boolean;
  /** Only where no letter, digit or underscore stands next to the match. */
  wholeWord?: boolean;
}

/** Whether the pattern is literal text, for which matching is certain to take linear time. */
export function isPlain({ pattern, regex }: Query): boolean {
  return !regex || !/[\\^$.*+?()[\]{}|]/.test(pattern);
}

/** Returns a regular expression that matches just this text. */
export function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Compiles a query with the `g` flag, and with `u` unless the pattern is valid only without, as `\"` is. */
export function compile(query: Query): RegExp {
  const source = query.regex ? query.pattern : literal(query.pattern);
  let cause = '';
  for (const unicode of [true, false]) {
    const flags = `gs${unicode ? 'u' : ''}${query.ignoreCase ? 'i' : ''}`;
    try {
      // The pattern is compiled alone first, since wrapping could make one such as `a)(b` valid.
      const expression = new RegExp(source, flags);
      const word = unicode ? '[\\p{L}\\p{M}\\p{N}_]' : '[\\w\\u00c0-\\u1fff]';
      return query.wholeWord ? new RegExp(`(?<!${word})(?:${source})(?!${word})`, flags) : expression;
    } catch (error) {
      cause = (error as Error).message.replace(/^[^]*: /, '');
    }
  }
  throw misuse(`The regular expression is not valid: ${visible(cause.toLowerCase())}`);
}
