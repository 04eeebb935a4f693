import type { Query } from '../../worker/protocol';

/** A query, and whether the files in folders that are not compressed are searched too. */
export interface FileQuery extends Query {
  plain?: boolean;
}

/** The query in a value that came from outside: a command's argument, or stored state. */
export function queryIn(value: unknown): FileQuery | undefined {
  const { pattern, regex, ignoreCase, wholeWord, plain } = (value ?? {}) as Record<keyof FileQuery, unknown>;
  if (typeof pattern !== 'string') return undefined;
  const flags = { regex: regex === true, ignoreCase: ignoreCase === true, wholeWord: wholeWord === true };
  return { pattern, ...flags, ...(plain === false && { plain }) };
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
