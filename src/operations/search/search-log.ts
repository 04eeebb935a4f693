/** Searches a log by its records: within a time range, or so that a match selects its whole record. */
import { excerpt, listed } from '../../base/display';
import type { TimeOptions } from '../../base/options';
import type { Problem, ProblemKind } from '../../base/problem';
import { type Log, unreadFiles } from '../../content/log/log';
import { type Doubt, doubtMessages } from '../../content/log/records';
import type { TimeCache } from '../../content/log/time-cache';
import { extendIndex, offsetOf, runsIn } from '../../content/log/time-index';
import { TimePattern } from '../../content/log/time-pattern';
import { type RangeOptions, rangeOf, type TimeRange } from '../../content/log/time-range';
import { toProblem } from '../../core/decode/faults';
import type { MemberFile } from '../../core/read/member-file';
import { compile, type Query } from './query';
import type { OpenText } from './texts/text-of';
import { type LogBlock, logBlocks, type PassRequest, textOfRun, timeCacheOf } from './time-pass';

export interface LogOptions extends RangeOptions, TimeOptions {
  /** Whether a match selects its whole record: a line with a timestamp, and the lines without one that follow it. */
  records?: boolean;
}

export function readsAsLog({ since, until, records }: LogOptions): boolean {
  return since !== undefined || until !== undefined || records === true;
}

/** Throws for a time or a pattern that cannot be read, before any file is. */
export function checkLogOptions(options: LogOptions): void {
  rangeOf(options);
  if (options.timeFormat !== undefined) new TimePattern(options.timeFormat);
}

/** Yields the blocks that may hold lines of the range. What makes the times doubtful is reported as a problem. */
export async function* searchLog(
  text: OpenText,
  query: Query | undefined,
  options: LogOptions & Pick<PassRequest, 'threads' | 'signal'>,
): AsyncGenerator<LogBlock, void> {
  if (query) compile(query);
  const { records, threads, signal } = options;
  const range = rangeOf(options);
  const log = await text.readLog(options);
  const report = (kind: ProblemKind, message: string): void =>
    text.onProblem?.(toProblem({ kind, offset: 0, length: 0, message }, null, 0));
  if (range && log.ambiguity) {
    report('ambiguous-dates', describeAmbiguity(log.ambiguity));
    return;
  }

  const told = new Set<Doubt>();
  const warnOf = (doubts: Doubt[]): void => {
    for (const doubt of doubts.filter((each) => !told.has(each) && (range ?? each === 'layout'))) {
      told.add(doubt);
      report('uncertain-times', doubtMessages[doubt]);
    }
  };
  const { file, form } = text;
  const cache = range && file && timeCacheOf(file, form, log);
  const request = { range, query, records, threads, signal };
  const blocks = cache
    ? indexedBlocks({ ...text, file }, log, cache, { ...request, range }, warnOf)
    : logBlocks(text, log, request);
  if (file && !cache) for (const problem of await unreadFiles(file, log)) text.onProblem?.(problem);
  let lacksTimes = false;
  for await (const block of blocks) {
    warnOf(block.doubts);
    lacksTimes = !block.carried;
    yield block;
  }
  if (lacksTimes && range) report('no-timestamps', describeLackOfTimes(options));
  else if (lacksTimes)
    report('uncertain-times', 'No line has a timestamp, so each line was taken as a record');
}

export function describeLackOfTimes({ timeFormat }: TimeOptions): string {
  return timeFormat === undefined
    ? 'No line has a timestamp that gzlens knows, so no time range applies. Give the pattern of its timestamps'
    : `No line has a timestamp of the form "${excerpt(timeFormat)}"`;
}

function describeAmbiguity({ line, patterns }: NonNullable<Log['ambiguity']>): string {
  const choices = patterns.map((pattern) => `"${pattern.replace('%p%z', '')}"`);
  return (
    `The order of day and month is ambiguous in "${excerpt(Buffer.from(line, 'latin1').toString(), 40)}". ` +
    `Give the pattern of its timestamps, ${listed(choices, 'or')}`
  );
}

/** Reads the indexed runs that the range touches, and then all that is not indexed yet, which extends the index. */
async function* indexedBlocks(
  { file, form, onProblem }: OpenText & { file: MemberFile },
  log: Log,
  cache: TimeCache,
  request: PassRequest & { range: TimeRange },
  warnOf: (doubts: Doubt[]) => void,
): AsyncGenerator<LogBlock, void> {
  const { signal } = request;
  const index = await cache.load(signal);
  const met = new Map<string, Problem>();
  const meet = (problem: Problem): void => {
    const key = `${problem.offset} ${problem.message}`;
    if (!met.has(key)) onProblem?.(problem);
    met.set(key, problem);
  };
  (index.next ? index.problems : await unreadFiles(file, log)).forEach(meet);
  warnOf(index.summary.doubts);

  const runs = runsIn(index, request.range);
  const indexedEnd = offsetOf(index.next);
  // A record that the end of the index cuts must be searched in one run.
  const isCut = request.records && runs.at(-1)?.end === indexedEnd;
  const rest = { start: isCut ? runs.pop()?.start : index.next, end: undefined };
  for (const run of runs) {
    const text = textOfRun(file, form, run, { signal, onProblem: meet });
    yield* logBlocks(text, log, { ...request, lag: run.span?.lag });
  }

  const text = textOfRun(file, form, rest, { signal, onProblem: meet });
  try {
    for await (const block of logBlocks(text, log, { ...request, summarises: !isCut })) {
      if (block.next && block.summary) extendIndex(index, block.summary, block.next);
      yield block;
    }
  } finally {
    index.problems = [...met.values()].filter(({ contentOffset }) => contentOffset < offsetOf(index.next));
    await cache.save(index);
  }
}
