/** Finds the time of a line of JSON or logfmt. Only a key of the line itself counts, not one inside a value. */
import { skip } from './time-parts';

/** Tries to read a timestamp that starts at an index. */
export type ReadValue = (at: number) => boolean;

export const timeKeys = 'time|ts|timestamp|@timestamp|@t|asctime|__REALTIME_TIMESTAMP';
const logfmtTimeKey = new RegExp(`(?:${timeKeys}|t)="?`, 'iy');
const logfmtKey = /[\w.@/-]+=/y;

const [quote, backslash, space] = [0x22, 0x5c, 0x20];

/** Matches one of some keys, up to the start of its value. */
export function jsonKeyOf(keys: string): RegExp {
  return new RegExp(`"(?:${keys})"[ \\t]*:[ \\t]*"?`, 'iy');
}

export function readJsonTime(
  text: string,
  start: number,
  end: number,
  jsonKey: RegExp,
  readValue: ReadValue,
): boolean {
  if (text[start] !== '{') return false;
  for (let at = start + 1, depth = 1; at < end && depth > 0;) {
    const character = text[at];
    if (character === '"') {
      const value = depth === 1 ? skip(jsonKey, text, at) : -1;
      if (value >= 0 && readValue(value)) return true;
      at = skipString(text, at, end);
      continue;
    }
    if (character === '{' || character === '[') depth++;
    else if (character === '}' || character === ']') depth--;
    at++;
  }
  return false;
}

export function readLogfmtTime(text: string, start: number, end: number, readValue: ReadValue): boolean {
  for (let at = start; at < end;) {
    const value = skip(logfmtTimeKey, text, at);
    if (value >= 0 && readValue(value)) return true;
    // A word with no value is allowed, but not as the first.
    const afterKey = skip(logfmtKey, text, at);
    if (afterKey < 0 && at === start) return false;
    at = Math.max(at, afterKey);
    if (text.charCodeAt(at) === quote) at = skipString(text, at, end);
    while (at < end && text.charCodeAt(at) !== space) at++;
    while (text.charCodeAt(at) === space) at++;
  }
  return false;
}

/** Returns the index after the string whose opening quote is at `start`. */
function skipString(text: string, start: number, end: number): number {
  for (let at = start + 1; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === quote) return at + 1;
    if (code === backslash) at++;
  }
  return end;
}
