import { findLevel, type Level } from '../../../../worker/protocol';
import { visible } from '../../../text/inert';
import { type AnsiStyle, applyCodes } from './ansi';

/** A stretch of a row that is drawn in one way. Colour codes are in no run. */
export interface Run {
  /** Columns, which are indexes in the row's text. */
  start: number;
  end: number;
  /** A character for each column, unless it spells out a single one. */
  text: string;
  kind?: Level | 'control';
  style?: AnsiStyle;
}

/** A colour code, "erase line" as grep puts it after each, ASCII controls but tab, or another hidden character. */
const special =
  // eslint-disable-next-line no-control-regex
  /\x1b\[([\d;:]*)m|\x1b\[[012]?K|[\0-\x08\n-\x1a]+|[^\P{Cc}\t]|[\p{Bidi_Control}\u2028\u2029]/gu;

/** Each row starts in the default colours, so that it looks the same however it was reached. */
export function runsOf(text: string, withLevel: boolean): Run[] {
  const runs: Run[] = [];
  const level = withLevel ? findLevel(text) : undefined;
  let style: AnsiStyle | undefined;
  let at = 0;
  const take = (end: number, kind?: Run['kind']): void => {
    const stored = text.slice(at, end);
    if (stored)
      runs.push({ start: at, end, text: kind === 'control' ? visible(stored) : stored, kind, style });
    at = end;
  };
  const takePlain = (end: number): void => {
    if (level && level.start >= at && level.end <= end) {
      take(level.start);
      take(level.end, level.level);
    }
    take(end);
  };

  for (const match of text.matchAll(special)) {
    takePlain(match.index);
    const end = match.index + match[0].length;
    const codes = match.at(1);
    if (codes !== undefined) style = applyCodes(style ?? {}, codes);
    if (match[0].startsWith('\x1b[')) at = end;
    else take(end, 'control');
  }
  takePlain(text.length);
  return runs;
}

export function isSpelledOut({ start, end, text }: Run): boolean {
  return text.length !== end - start;
}

/** The parts of `runs` between two columns, split at each of `cuts`, which are in order. */
export function cutRuns(runs: Run[], from: number, to: number, cuts: number[]): Run[] {
  const parts: Run[] = [];
  let next = 0;
  for (const run of runs) {
    const last = Math.min(run.end, to);
    for (let start = Math.max(run.start, from); start < last;) {
      while (next < cuts.length && cuts[next] <= start) next++;
      const end = Math.min(cuts.at(next) ?? last, last);
      const text = isSpelledOut(run) ? run.text : run.text.slice(start - run.start, end - run.start);
      parts.push({ ...run, start, end, text });
      start = end;
    }
  }
  return parts;
}
