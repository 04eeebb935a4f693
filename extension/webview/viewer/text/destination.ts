import { type Bound, formatClock, parseBound } from '../../../../worker/protocol';
import { formatNumber } from '../../../text/quantities';

export type Destination =
  | { line: number; column?: number }
  | { offset: number }
  | { percent: number }
  /** As text, it is a time of the day that is in view. */
  | { time: Bound | string };

/** Reads `120`, `120:8`, `@4096`, `0x1000`, `@1.5MiB`, `50%`, `2026-03-02 14:05` or `14:05:00`. Digits may be grouped. */
export function parseDestination(input: string): Destination | undefined {
  const text = input.replace(/[\s,_]/g, '').toLowerCase();

  const line = /^:?(\d{1,15})(?::(\d{1,15}))?$/.exec(text);
  if (line) return { line: Math.max(Number(line[1]), 1), ...(line[2] ? { column: Number(line[2]) } : {}) };

  if (/^(\d+\.?\d*|\.\d+)%$/.test(text))
    return parseFloat(text) <= 100 ? { percent: parseFloat(text) } : undefined;

  const size = /^@?(\d+(?:\.\d+)?)([kmgt])(ib|b|)$/.exec(text);
  let offset = NaN;
  if (size) offset = Number(size[1]) * (size[3] === 'b' ? 1000 : 1024) ** ('kmgt'.indexOf(size[2]) + 1);
  else if (/^(@\d+|@?0x[\da-f]+)$/.test(text)) offset = Number(text.replace('@', ''));
  if (offset <= Number.MAX_SAFE_INTEGER) return { offset: Math.floor(offset) };

  const time = parseBound(input) ?? (onDayOf(0, input) && input.trim());
  return time ? { time } : undefined;
}

/** Puts the date of a clock before a time of day. Any other text stays as it is. */
export function withDate(clock: number | null | undefined, text: string): string {
  const isTimeOfDay = /^\s*\d\d?:/.test(text);
  return isTimeOfDay && typeof clock === 'number'
    ? `${formatClock(clock).slice(0, 10)} ${text.trim()}`
    : text;
}

export function onDayOf(clock: number | null | undefined, timeOfDay: string): Bound | undefined {
  return parseBound(withDate(clock, timeOfDay));
}

export function describeBound({ scale, time }: Bound): string {
  return formatClock(time) + (scale === 'instant' ? ' UTC' : '');
}

/** @param clock The time in view, if that is known. */
export function describeDestination(destination: Destination, clock?: number): string {
  if ('time' in destination) {
    const { time } = destination;
    if (typeof time !== 'string') return `the time ${describeBound(time)}`;
    const bound = onDayOf(clock, time);
    return `the time ${bound ? `${describeBound(bound)},` : time} on the day in view`;
  }
  if ('percent' in destination) return `${destination.percent}% of the content`;
  if ('offset' in destination) return `byte offset ${formatNumber(destination.offset)}`;
  const { line, column } = destination;
  return `line ${formatNumber(line)}${column ? `, column ${formatNumber(column)}` : ''}`;
}
