/** Pieces of JavaScript's syntax that the translators of other syntaxes share. */
import { visible } from '../../base/display';
import { type GzlensError, misuse } from '../../base/errors';

/** Each POSIX class as the inside of a JavaScript class: with the `u` flag, and in ASCII for a pattern that cannot have it. */
const classes: Partial<Record<string, [unicode: string, ascii: string]>> = {
  alpha: ['\\p{Alphabetic}', 'A-Za-z'],
  digit: ['0-9', '0-9'],
  alnum: ['\\p{Alphabetic}\\p{Nd}', 'A-Za-z0-9'],
  upper: ['\\p{Uppercase}', 'A-Z'],
  lower: ['\\p{Lowercase}', 'a-z'],
  space: ['\\s', '\\s'],
  blank: ['\\t\\p{Zs}', '\\t '],
  punct: ['\\p{P}\\p{S}', '!-/:-@\\[-`{-~'],
  print: ['\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Zs}', ' -~'],
  graph: ['\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}', '!-~'],
  cntrl: ['\\p{Cc}', '\\x00-\\x1f\\x7f'],
  xdigit: ['0-9A-Fa-f', '0-9A-Fa-f'],
  word: ['\\p{L}\\p{M}\\p{N}_', '\\w'],
};

export function posixClass(name: string, isUnicode = true): string {
  const forms = Object.hasOwn(classes, name) ? classes[name] : undefined;
  if (!forms) throw invalid(`there is no character class [:${name}:]`);
  return forms[isUnicode ? 0 : 1];
}

export function literalInClass(text: string): string {
  return text.replace(/[\\^[\]-]/g, '\\$&');
}

export function invalid(cause: string): GzlensError {
  return misuse(`The regular expression is not valid: ${visible(cause)}`);
}

/** A pattern in JavaScript's syntax. */
export interface Translation {
  source: string;
  /** Set by a leading `(?i)`. */
  ignoreCase?: boolean;
  /** What is valid, but unlikely to be meant. */
  warnings?: string[];
}
