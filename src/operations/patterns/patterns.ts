/** Makes one query of grep's patterns, in any of its syntaxes. */
import { misuse } from '../../base/errors';
import { compile, literal, type Query } from '../search/query';
import type { Translation } from './characters';
import { joinSources, withPosixClasses } from './javascript';
import { translatePerl } from './perl';
import { translatePosix } from './posix';

export type Syntax = 'javascript' | 'fixed' | 'basic' | 'extended' | 'perl';

export interface PatternOptions extends Pick<Query, 'ignoreCase' | 'wholeWord'> {
  syntax: Syntax;
  wholeLine?: boolean;
}

export interface Patterns {
  /** It matches a line if any pattern does. */
  query: Query;
  /** Of matches that start at one place, the longest among these counts. */
  rivals: Query[];
  /** Whether that also holds between the ways in which one of them can match, as POSIX has it. */
  prefersLongest: boolean;
  warnings: string[];
}

/** Throws if a pattern is not valid. */
export function translatePatterns(given: string[], options: PatternOptions): Patterns {
  const { syntax, wholeLine } = options;
  const patterns = given.flatMap((pattern) => linesOf(pattern, syntax));
  // The first alternative that matches counts, so the longest text must be first.
  if (syntax === 'fixed') patterns.sort((a, b) => b.length - a.length);
  const isUnicode = syntax !== 'javascript' || patterns.every(isValidInUnicode);
  const translations = patterns.map((pattern) => translate(pattern, syntax, isUnicode));
  const ignoreCase = options.ignoreCase ?? translations.at(0)?.ignoreCase;
  if (translations.some((each) => (options.ignoreCase ?? each.ignoreCase) !== ignoreCase))
    throw misuse('With several patterns, (?i) must start all or none');
  const wholeWord = options.wholeWord && !wholeLine;
  const queryOf = (sources: string[]): Query => {
    const joined = sources.length > 0 ? joinSources(sources) : '(?!)';
    return { pattern: wholeLine ? `^(?:${joined})$` : joined, regex: true, ignoreCase, wholeWord };
  };
  const sources = translations.map(({ source }) => source);
  // Each is compiled alone, since joining could make two such as `(a` and `b)` valid.
  if (syntax !== 'fixed') for (const pattern of sources) compile({ pattern, regex: true });
  const isOneText = syntax === 'fixed' && patterns.length === 1 && !wholeLine;
  const query = isOneText ? { pattern: patterns[0], ignoreCase, wholeWord } : queryOf(sources);
  const prefersLongest = syntax === 'basic' || syntax === 'extended';
  return {
    query,
    rivals: syntax === 'javascript' ? sources.map((source) => queryOf([source])) : [query],
    prefersLongest,
    warnings: [...new Set(translations.flatMap(({ warnings = [] }) => warnings))],
  };
}

/** Each line is a pattern, but for a line end inside a class or a group of JavaScript's. */
function linesOf(pattern: string, syntax: Syntax): string[] {
  const lines = pattern.split('\n');
  return syntax !== 'javascript' || lines.every((line) => isValid(line, '')) ? lines : [pattern];
}

function translate(pattern: string, syntax: Syntax, isUnicode: boolean): Translation {
  if (syntax === 'fixed') return { source: literal(pattern) };
  if (syntax === 'javascript') return { source: withPosixClasses(pattern, isUnicode) };
  return syntax === 'perl' ? translatePerl(pattern) : translatePosix(pattern, syntax === 'extended');
}

function isValidInUnicode(pattern: string): boolean {
  return isValid(withPosixClasses(pattern, true), 'u');
}

function isValid(source: string, flags: string): boolean {
  try {
    new RegExp(source, flags);
    return true;
  } catch {
    return false;
  }
}
