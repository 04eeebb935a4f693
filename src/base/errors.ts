import { listed } from './display';
import type { Problem } from './problem';

export type ErrorCode =
  /** The content is damaged; the error is a `DamageError`. */
  | 'damaged'
  /** No such file or member. */
  | 'not-found'
  /** The system refused a read or a write. */
  | 'io'
  /** An input changed while it was being read. */
  | 'changed'
  /** The output exists, and replacing it was not asked for. */
  | 'exists'
  /** A limit was passed; the message names it. */
  | 'too-large'
  | 'invalid-argument';

/** A failure with a cause that the user can act on. The message is one plain sentence. */
export class GzlensError extends Error {
  override name = 'GzlensError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Thrown when content is missing or wrong, and only after every byte that decodes has been handed over. */
export class DamageError extends GzlensError {
  override name = 'DamageError';

  /** `read` puts all that did decode here, later members included. Streams have delivered it already. */
  content: Uint8Array | undefined;

  /** @param problem The first error. Its `kind` says what is wrong. */
  constructor(
    readonly problem: Problem,
    message = problem.message,
  ) {
    super('damaged', message);
  }
}

/** Throws unless an option is undefined or a whole number in the range. */
export function checkInteger(
  name: string,
  value: number | undefined,
  minimum: number,
  maximum = Infinity,
): void {
  if (value === undefined || (Number.isSafeInteger(value) && value >= minimum && value <= maximum)) return;
  const range = `from ${minimum}${maximum < Infinity ? ` to ${maximum}` : ''}`;
  throw misuse(`The ${name} must be a whole number ${range}, not ${value}`);
}

/** Throws unless an option is undefined or one of the choices. */
export function checkChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw misuse(`The ${name} must be ${listed(choices, 'or')}`);
}

/** Makes the error for a call that is wrong in itself, and so has changed nothing. */
export function misuse(message: string, options?: ErrorOptions): GzlensError {
  return new GzlensError('invalid-argument', message, options);
}
