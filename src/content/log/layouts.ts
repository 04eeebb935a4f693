/** The ways in which logs write their times. A layout is a place in the line and the patterns to try there. */
import { jsonKeyOf, readJsonTime, readLogfmtTime, timeKeys } from './keyed-time';
import { findLevel } from './levels';
import { isDigit, skip } from './time-parts';
import { TimePattern } from './time-pattern';
import type { Timestamp } from './timestamp';

/** It is plain data, so that it can be sent to a thread and stored. */
export interface Layout {
  /** `inside` is the first timestamp of a line, wherever that is. `afterLevel` is one that follows a level and names. */
  place: 'start' | 'klog' | 'access' | 'json' | 'logfmt' | 'afterLevel' | 'inside';
  /** For `json`: the keys, if not the usual ones. */
  keys?: string;
  /** Whether only a line that has a level counts. */
  needsLevel?: boolean;
  patterns: string[];
  /** For `inside`: how many words must come before the timestamp. */
  words?: number;
  /** For `inside`: how far into the line it may start. */
  reach?: number;
}

/** Reads the timestamp of the line that lies between two indexes. Returns whether it has one. */
export type LineReader = (text: string, start: number, end: number, into: Timestamp) => boolean;

const time = '%H:%M:%S%p%z';
const accessPattern = `%d/%b/%Y:${time}`;

/** Dates that can be read in one way only. */
export const clearPatterns = [
  `%Y-%m-%d ${time}`, // ISO 8601 and RFC 3339
  `%b %d ${time}`, // syslog
  `%Y/%m/%d ${time}`, // nginx's errors, Go
  `%a %b %d ${time}%Z %Y`, // Apache's errors, and the date command
  accessPattern,
  `%d/%b/%Y ${time}`, // Django
  `%d-%b-%Y ${time}`, // Tomcat, PHP, BIND
  `%d %b %Y ${time}`, // Redis
  `%a, %d %b %Y ${time}`, // RFC 2822
  `%b %d, %Y ${time}`, // java.util.logging
  `%b %d %Y ${time}`,
  `%Y.%m.%d ${time}`,
  '%Y%m%dT%H%M%S%z',
  '%Y-%m-%d %H:%M%p%z',
];

/** Dates whose order only the numbers of a particular log can tell. */
export const ambiguousPatterns = ['/', '.', '-'].flatMap((mark) =>
  ['%d %m %Y', '%m %d %Y', '%d %m %y', '%m %d %y', '%y %m %d'].map(
    (order) => `${order.replaceAll(' ', mark)} ${time}`,
  ),
);

/** The layouts that fix the place of the time, so that no other date in a line can be taken for it. */
export const fixedLayouts: Layout[] = [
  ...clearPatterns.map((pattern): Layout => ({ place: 'start', patterns: [pattern] })),
  { place: 'klog', patterns: ['%m%d %H:%M:%S', '%Y%m%d %H:%M:%S'] },
  { place: 'access', patterns: [accessPattern] },
  { place: 'json', patterns: [...clearPatterns, '%s'], keys: '@timestamp' },
  { place: 'json', patterns: [...clearPatterns, '%s'] },
  { place: 'logfmt', patterns: [...clearPatterns, '%s'] },
  { place: 'afterLevel', patterns: clearPatterns },
];

/** What may come before a line without being part of it: the zeros that copytruncate leaves, a BOM, colour codes. */
// eslint-disable-next-line no-control-regex
const noise = /\0*(?:\xef\xbb\xbf)?(?:\x1b\[[\d;]*m){0,8}/y;
/** syslog's priority and version, or an opening bracket. */
const lead = /(?:<\d{1,3}>(?:1 )?)?[[("]?/y;
/** The client, the dash that stands for its identity, and the user of an access log. */
const client = /(?:[^ "\r\n]{1,200} ){1,8}- (?:[^ "[\r\n]{1,200} ){0,3}\[/y;
/** What shows that the text before a date is a message: two words of prose, a quote, a value, or another time. */
const message = /(?:^|\s)[a-z]+:? [a-z]+:?\s|["'{?=]|\d\d:\d\d|\d{10}/;
const levelReach = 100;

/** Whether the text before a timestamp is only a head of names, as in `INFO [main thread] api`. */
export function isHead(text: string): boolean {
  return !message.test(text.replace(/\[[^[\]]*\]/g, (group) => (/\d\d:\d\d/.test(group) ? group : '[]')));
}

export function skipNoise(text: string, start: number): number {
  const code = text.charCodeAt(start);
  return code === 0 || code === 0xef || code === 0x1b ? skip(noise, text, start) : start;
}

export function readerOf(layout: Layout): LineReader {
  const read = readerOfPlace(layout);
  return layout.needsLevel
    ? (text, start, end, into) => read(text, start, end, into) && findLevel(text, start, end) !== undefined
    : read;
}

function readerOfPlace({ place, patterns: sources, words, reach = 0, keys = timeKeys }: Layout): LineReader {
  const jsonKey = jsonKeyOf(keys);
  const patterns = sources.map((source) => new TimePattern(source));
  const readAt = (text: string, at: number, into: Timestamp): boolean => {
    if (at >= 0) for (const pattern of patterns) if (pattern.read(text, at, into) >= 0) return true;
    return false;
  };
  switch (place) {
    case 'start':
      return (text, start, _, into) =>
        readAt(text, isDigit(text.charCodeAt(start)) ? start : skip(lead, text, start), into);
    case 'klog':
      return (text, start, _, into) => 'IWEF'.includes(text[start]) && readAt(text, start + 1, into);
    case 'access':
      return (text, start, _, into) => readAt(text, skip(client, text, start), into);
    case 'json':
      return (text, start, end, into) =>
        readJsonTime(text, start, end, jsonKey, (at) => readAt(text, at, into));
    case 'logfmt':
      return (text, start, end, into) => readLogfmtTime(text, start, end, (at) => readAt(text, at, into));
    case 'afterLevel':
      return (text, start, end, into) => {
        const limit = Math.min(end, start + levelReach);
        const level = findLevel(text, start, limit);
        const isTime = (at: number): boolean => readAt(text, at, into) && isHead(text.slice(start, at));
        return level !== undefined && findInside(text, level.end, limit, isTime) >= 0;
      };
    case 'inside':
      return (text, start, end, into) => {
        const found = findInside(text, start, Math.min(end, start + reach), (at) => readAt(text, at, into));
        return found >= 0 && (words ?? found) === found;
      };
  }
}

/** Tries each place where a timestamp could start. Returns how many words come before the first, or -1. */
export function findInside(
  text: string,
  start: number,
  end: number,
  readAt: (at: number) => boolean,
): number {
  let words = 0;
  let isInWord = false;
  let followsLetter = false;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    const isLetter = isDigit(code) || ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a);
    // A colour code ends with a letter, and a number may follow it at once.
    const isStart = !followsLetter || (isDigit(code) && text[at - 1] === 'm');
    if (isStart && code !== 0x20 && readAt(at)) return words;
    if (code === 0x20 || code === 0x09 || code === 0x2c || code === 0x3b || code === 0x7c) {
      words += Number(isInWord);
      isInWord = false;
    } else if (isLetter) {
      isInWord = true;
    }
    followsLetter = isLetter;
  }
  return -1;
}
