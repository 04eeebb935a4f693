/** Finds the level of a log line. */
import { isDigit, skip } from './time-parts';

/** From the most severe to the least. */
export const levels = ['error', 'warning', 'info', 'debug'] as const;
export type Level = (typeof levels)[number];

const words: Record<Level, string> = {
  error: 'EMERG|ALERT|FATAL|PANIC|CRIT|CRITICAL|SEVERE|ERR|ERROR',
  warning: 'WARN|WARNING',
  info: 'INFO|NOTICE',
  debug: 'DEBUG|TRACE|VERBOSE',
};
const levelOfWord = new Map(
  levels.flatMap((level) =>
    words[level].split('|').map((word) => [numberOf(word, 0, word.length), level] as const),
  ),
);
const anyWord = Object.values(words).join('|');

// eslint-disable-next-line no-control-regex
const colourCode = /\x1b\[[\d;]*m/y;
/** What shows that a word in small letters is a level: `[error]`, `[core:error]`, `level=error`, `"level":"error"`. */
const introduction = /(?:\[(?:\w+:)?|(?:level|lvl|severity)"?\s?[=:]\s?"?)$/i;
/** In JSON and logfmt a key names the level, wherever it stands. pino and Bunyan give it as a number. */
const keyed = new RegExp(
  `(?:[{,] ?"(?:log\\.)?(?:level|levelname|lvl|severity)" ?: ?"?|(?:^| )(?:level|lvl|severity)="?)` +
    `(${anyWord}|INFORMATION|[1-6]0)\\b`,
  'i',
);
const isStructured = /\{|[\w.@-]+=/y;
/** klog starts a line with the first letter of its level. */
const klog = /[IWEF]\d{4,8} \d\d:/y;

/** In text, a level stands near the start of its line. */
const reach = 200;

export interface FoundLevel {
  level: Level;
  start: number;
  end: number;
}

/** The level that a key gives, or else the first word that names one, in the line between two indexes. */
export function findLevel(text: string, from = 0, to = text.length): FoundLevel | undefined {
  // Most lines start with a digit, and those need no regular expression.
  const found = isDigit(text.charCodeAt(from)) ? undefined : findByLayout(text, from, to);
  if (found) return found;
  for (let at = from; at < to && at <= from + reach;) {
    if (!isWordCharacter(text.charCodeAt(at))) {
      at = text.charCodeAt(at) === 0x1b ? Math.max(skip(colourCode, text, at), at + 1) : at + 1;
      continue;
    }
    const start = at;
    let isCapitals = true;
    for (let code; at < to && isWordCharacter((code = text.charCodeAt(at))); at++) isCapitals &&= code < 0x61;
    const level = at - start > 2 && at - start < 9 ? levelOfWord.get(numberOf(text, start, at)) : undefined;
    if (level && (isCapitals || introduction.test(text.slice(from, start)))) return { level, start, end: at };
  }
  return undefined;
}

function findByLayout(text: string, from: number, to: number): FoundLevel | undefined {
  if (skip(klog, text, from) >= 0) {
    const level = text[from] === 'I' ? 'info' : text[from] === 'W' ? 'warning' : 'error';
    return { level, start: from, end: from + 1 };
  }
  const value = skip(isStructured, text, from) >= 0 ? keyed.exec(text.slice(from, to)) : null;
  if (!value) return undefined;
  const start = from + value.index + value[0].length - value[1].length;
  return { level: levelOfValue(value[1]), start, end: start + value[1].length };
}

function isWordCharacter(code: number): boolean {
  return isDigit(code) || code === 0x5f || ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a);
}

/** A number that stands for a word of up to eight letters in any case, which saves making a string of each word. */
function numberOf(text: string, start: number, end: number): number {
  let number = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (isDigit(code)) return 0;
    number = number * 32 + (code & 0x1f);
  }
  return number;
}

function levelOfValue(value: string): Level {
  const number = Number(value);
  if (Number.isNaN(number)) return levelOfWord.get(numberOf(value, 0, value.length)) ?? 'info';
  return number >= 50 ? 'error' : number >= 40 ? 'warning' : number >= 30 ? 'info' : 'debug';
}
