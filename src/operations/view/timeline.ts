/** What the viewer shows of a log's times: whether it has any, the bars of its strip, and the time at a row. */
import { type Axis, axisOf, barsOf } from '../../content/log/bars';
import { addHistogram, emptyHistogram } from '../../content/log/histogram';
import type { Level } from '../../content/log/levels';
import { yearAt } from '../../content/log/log';
import { doubtMessages } from '../../content/log/records';
import { offsetOf } from '../../content/log/time-index';
import { TimeReader } from '../../content/log/time-reader';
import type { Sought } from './finding';
import { pageSize } from './rows';
import type { TextView } from './text-view';
import { filterSession, searchSession, timeSession } from './views';

/** How far above a row the start of its record is looked for. */
const maxPagesBack = 16;

export interface LogFacts {
  /** Whether the text is a log, so that filters keep whole records. */
  isLog: boolean;
  /** Whether some line at its start has a timestamp. */
  hasTimes: boolean;
  /** Set if its dates fit several orders of day and month: a line with such a date, and the pattern of each order. */
  ambiguity?: { line: string; patterns: string[] };
}

export interface TimeProgress {
  done: boolean;
  /** How much of the content has been read. */
  contentOffset: number;
}

export interface Timeline {
  /** It is absent until a record with a time has been read. */
  axis?: Axis;
  /** For each bar, how many records it has. */
  volume: number[];
  /** For each bar, how many errors it has, or with a search or filters, how many lines those found. */
  marked: number[];
  levelCounts: Record<Level, number>;
  /** How many records have times so far from all others that they are not on the axis. */
  strayCount: number;
  warning?: string;
}

export async function logFacts(view: TextView): Promise<LogFacts> {
  const { isLog, rules, ambiguity } = (await timeSession(view)).log;
  const line = Buffer.from(ambiguity?.line.slice(0, 200) ?? '', 'latin1').toString();
  return { isLog, hasTimes: rules.main !== undefined, ambiguity: ambiguity && { ...ambiguity, line } };
}

/** Reads the times of the whole log. `onStep` gets a getter for the progress. */
export async function indexTimes(
  view: TextView,
  signal: AbortSignal,
  onStep: (progress: () => TimeProgress) => void,
): Promise<TimeProgress> {
  const session = await timeSession(view);
  const progress = (): TimeProgress => ({
    done: session.isDone(view),
    contentOffset: offsetOf(session.index.next),
  });
  return session.finish(view, progress, signal, onStep);
}

/** Gives what has been read and found so far, in at most `bars` bars. */
export async function timelineOf(view: TextView, request: Sought & { bars: number }): Promise<Timeline> {
  const { query, filters = [], bars } = request;
  const { summary, index } = await timeSession(view);
  const { volume, errors, levelCounts, doubts } = summary;
  const axis = axisOf(volume, bars);
  const unread = index.problems.filter(({ kind }) => kind === 'no-timestamps').slice(0, 3);
  const sentences = [...doubts.map((doubt) => doubtMessages[doubt]), ...unread.map(({ message }) => message)];
  const warning = sentences.length > 0 ? `${sentences.join('. ')}.` : undefined;
  if (!axis) return { volume: [], marked: [], levelCounts, strayCount: 0, warning };

  let marked = errors;
  if (query ?? filters.length > 0) {
    const { times } = await (query ? searchSession(view, query, filters) : filterSession(view, filters));
    marked = emptyHistogram();
    for (const each of [times.settled, ...times.open]) addHistogram(marked, each);
  }
  const shown = barsOf(volume, axis);
  const sum = (counts: Iterable<number>): number => [...counts].reduce((a, b) => a + b, 0);
  const strayCount = sum(volume.counts.values()) - sum(shown);
  return { axis, volume: shown, marked: barsOf(marked, axis), levelCounts, strayCount, warning };
}

/** The clock of the record that holds a content offset, else of the log's first. Null if there is none. */
export async function clockAt(view: TextView, offset: number, signal: AbortSignal): Promise<number | null> {
  const { rules, files, first } = (await timeSession(view)).log;
  const last = Math.floor(offset / pageSize);
  for (let index = last; index >= Math.max(last - maxPagesBack, 0); index--) {
    const { rows } = await view.page(index, { signal });
    for (const row of rows.filter((each) => each.offset <= offset && !each.continued).reverse()) {
      const reader = TimeReader.of(files ? { ...rules, yearEnd: yearAt(files, row.offset).yearEnd } : rules);
      const line = Buffer.from(row.text).toString('latin1');
      const time = reader.read(line, 0, line.length);
      if (time) return time.clock;
    }
  }
  return last <= maxPagesBack ? (first ?? null) : null;
}
