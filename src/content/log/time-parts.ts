/**
 * Readers for the parts of a timestamp that are more than one number. Each starts at an index in a text, and returns
 * the index after the part, or -1 if the part is not there. An optional part that is absent returns its start.
 */
import { fields, type Timestamp } from './timestamp';

export type PartReader = (text: string, start: number, into: Timestamp) => number;

const months = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const monthName =
  /jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t(?:ember)?)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?/iy;
const weekday = /(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*/iy;
/** Java puts a no-break space before AM and PM. These are its bytes in UTF-8. */
const spaces = /(?: |\xe2\x80\xaf|\xc2\xa0)+/y;
const halfOfDay = /(?: |\xe2\x80\xaf|\xc2\xa0){0,2}[ap](?:m|\. ?m\.)(?![\w=])/iy;
/**
 * After a space only a whole offset counts, or PostgreSQL's hours before a process id, so that the message "+10 items"
 * is no zone.
 */
const zone =
  /(?:Z| ?(?:UTC|GMT)(?![+-]\d))(?!\w)|(?:(?: ?(?:UTC|GMT))?[+-]\d\d(?::?(?:00|30|45))?| [+-][01]\d(?::?(?:00|30|45)|(?= \[)))(?![\d-])/y;
const zoneName = / [A-Z]{2,5}(?= )/y;
/** Seconds, or milliseconds to nanoseconds, from 2001 to 2286. Go's zap writes `1.7724603e+09`. */
const epoch = /\d\.\d+e\+?0?9(?!\d)|(?:\d{10}|\d{13}|\d{16}|\d{19})(?:\.\d+)?(?!\d)/iy;

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

export function skip(expression: RegExp, text: string, start: number): number {
  expression.lastIndex = start;
  return expression.test(text) ? expression.lastIndex : -1;
}

/** Spaces, or the T that ISO 8601 has in their place. */
export const readGap: PartReader = (text, start) => {
  if (text.charCodeAt(start) === 0x54 && isDigit(text.charCodeAt(start + 1))) return start + 1;
  return text.charCodeAt(start) === 0x20 && isDigit(text.charCodeAt(start + 1))
    ? start + 1
    : skip(spaces, text, start);
};

export const readMonthName: PartReader = (text, start, into) => {
  const end = skip(monthName, text, start);
  if (end >= 0) into.values[fields.month] = months.indexOf(text.slice(start, start + 3).toLowerCase()) + 1;
  return end;
};

export const readWeekday: PartReader = (text, start) => skip(weekday, text, start);

/** The digits of a fraction of a second. Those past the sixth are dropped. */
export const readFraction: PartReader = (text, start, into) => {
  let [at, value] = [start, 0];
  for (let unit = 100_000; isDigit(text.charCodeAt(at)); at++, unit = Math.floor(unit / 10))
    value += (text.charCodeAt(at) - 0x30) * unit;
  into.values[fields.microsecond] = value;
  return at > start ? at : -1;
};

export const readOptionalFraction: PartReader = (text, start, into) => {
  const mark = text.charCodeAt(start);
  const isMark = mark === 0x2e || mark === 0x2c;
  return isMark && isDigit(text.charCodeAt(start + 1)) ? readFraction(text, start + 1, into) : start;
};

export const readOptionalHalfOfDay: PartReader = (text, start, { values }) => {
  // This test spares nearly every line the regular expression.
  const next = text.charCodeAt(start + Number(text.charCodeAt(start) === 0x20)) | 0x20;
  if (next !== 0x61 && next !== 0x70 && next !== 0x20 && next < 0x80) return start;
  const end = skip(halfOfDay, text, start);
  if (end < 0 || values[fields.hour] > 12) return start;
  values[fields.hour] = (values[fields.hour] % 12) + (/p/i.test(text.slice(start, end)) ? 12 : 0);
  return end;
};

export const readOptionalZone: PartReader = (text, start, into) => {
  const end = skip(zone, text, start);
  if (end < 0) return start;
  let [sign, digits, value] = [1, 0, 0];
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x2d) sign = -1;
    if (!isDigit(code)) continue;
    value = value * 10 + code - 0x30;
    digits++;
  }
  const [hours, minutes] = digits > 2 ? [Math.floor(value / 100), value % 100] : [value, 0];
  if (hours > 14 || minutes > 59) return start;
  into.zone = sign * (hours * 60 + minutes);
  return end;
};

/** A name such as CET is passed over, since several zones may share one. */
export const readOptionalZoneName: PartReader = (text, start) => Math.max(skip(zoneName, text, start), start);

export const readEpoch: PartReader = (text, start, into) => {
  const end = skip(epoch, text, start);
  if (end < 0) return end;
  const [whole, fraction = '', exponent] = text.slice(start, end).split(/[.e]/i) as [
    string,
    string?,
    string?,
  ];
  const digits = exponent === undefined ? whole + fraction : (whole + fraction).padEnd(10, '0');
  into.epoch = Number(digits.slice(0, 10));
  readFraction(digits, 10, into);
  return end;
};
