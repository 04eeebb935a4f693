import type { Query } from '../../worker/protocol';

/** The query in a value that came from outside: a command's argument, or stored state. */
export function queryIn(value: unknown): Query | undefined {
  const { pattern, regex, ignoreCase, wholeWord } = (value ?? {}) as Record<keyof Query, unknown>;
  if (typeof pattern !== 'string') return undefined;
  return { pattern, regex: regex === true, ignoreCase: ignoreCase === true, wholeWord: wholeWord === true };
}

/** Why the worker would refuse a query. The pattern is only parsed here, never run. */
export function faultOf({ pattern, regex }: Query): string | undefined {
  if (!regex) return undefined;
  let cause = '';
  for (const flags of ['u', '']) {
    try {
      new RegExp(pattern, flags);
      return undefined;
    } catch (error) {
      cause = (error as Error).message.replace(/^[^]*: /, '');
    }
  }
  return `The regular expression is not valid: ${cause.toLowerCase()}.`;
}
