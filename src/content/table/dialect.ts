/** How the rows of a table are read. It is plain data, so that it can be stored and sent to a thread. */

export const delimiters = { ',': 'comma', ';': 'semicolon', '\t': 'tab', '|': 'bar' } as const;
export type Delimiter = keyof typeof delimiters;

export interface Dialect {
  /** It is absent for JSON Lines. */
  delimiter?: Delimiter;
  /** Whether a field may stand in double quotes, and then hold delimiters and line ends. */
  quotes: boolean;
  /** The number of the first line after the header and all that stands above that. */
  firstLine: number;
  /** Whether numbers are written as `1.234,5`. */
  decimalComma: boolean;
  /** Whether a line that starts with `#` is a comment. */
  comments: boolean;
}

/** A column of delimited text is named by its index, and one of JSON Lines by its key. */
export type ColumnId = number | string;

/** What the user has said of a table. What is absent is detected. */
export interface TableChoice {
  delimiter?: Delimiter;
  quotes?: boolean;
  /** The number of the header's line, or 0 for none. */
  headerLine?: number;
  decimalComma?: boolean;
}

export function isDialect(value: unknown): value is Dialect {
  const { delimiter, quotes, firstLine, decimalComma, comments } = Object(value) as Record<string, unknown>;
  return (
    (delimiter === undefined || (typeof delimiter === 'string' && Object.hasOwn(delimiters, delimiter))) &&
    [quotes, decimalComma, comments].every((flag) => typeof flag === 'boolean') &&
    Number.isSafeInteger(firstLine) &&
    (firstLine as number) >= 1
  );
}
