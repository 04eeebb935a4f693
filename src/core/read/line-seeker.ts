/** Finds where a line starts, with the help of the line counts in the seek index. */
import type { TaskOptions } from '../../base/options';
import { collect, ignoreProblem } from '../decode/damage';
import type { ContentRange } from '../decode/range-cutter';
import { fileStart, type RestartPoint } from '../decode/step';
import type { CountedPoint } from '../seek/seek-index';
import type { TextForm } from '../text/form';
import { LineCounter, partsOf } from '../text/line-counter';
import type { SplitState } from '../text/sections';
import { decodeRange, type ReadStart } from './decode-range';
import type { MemberStream } from './member-stream';
import type { Scan } from './scan';

/** A stream and a scan of it. */
export interface Scanned {
  scan: Scan;
  stream: MemberStream;
}

export interface ReadPlan {
  from: ReadStart;
  /** The range that was asked for, with its line number adjusted to the counter in `from`. */
  range: ContentRange;
}

/** A plan that counts lines from `base`, the start of the range's content. */
export function countingFrom(base: RestartPoint, range: ContentRange, form: TextForm): ReadPlan {
  return { from: { start: base, counter: new LineCounter(form) }, range };
}

/** A plan that starts at the last restart point before the range, if the index counts lines as `form` does. */
export async function seekLine(
  file: Scanned,
  base: RestartPoint,
  range: ContentRange,
  form: TextForm,
  options: TaskOptions,
): Promise<ReadPlan> {
  const { scan } = file;
  const { member = Infinity, line = 1, offset = 0 } = range;
  // A member may be in another encoding than the start of the file, whose lines the index counts.
  const isOdd = form.encoding.startsWith('utf16') && base.contentOffset % 2 === 1;
  const suits = (): boolean =>
    !isOdd && scan.index.lines.suits(form) && (base.contentOffset === 0 || scan.index.lines.isUniform);
  const isJudged = (): boolean => [form.lineEnd, '\n'].includes(scan.index.lines.lineEnd ?? '');
  await scan.until(isJudged, options);
  if (!suits()) return countingFrom(base, range, form);

  const lineEnds =
    line > 1 ? (await lineEndsBefore(file, base.contentOffset, form, options)) + line - 1 : Infinity;
  const wanted = line > 1 ? Infinity : base.contentOffset + offset;
  await scan.until(
    () => scan.index.lineEnds >= lineEnds || scan.report.size > wanted || scan.members.count >= member,
    options,
  );
  const known = scan.index.before(
    (point, count) => count < lineEnds && point.contentOffset <= wanted && point.member <= member,
  );
  // The bytes that the line counter held back at that point must not belong to an earlier member.
  if (!suits() || (known.split?.offset ?? 0) <= base.contentOffset) return countingFrom(base, range, form);
  return {
    from: { start: known.point, counter: counterAt(known, form) },
    range: line > 1 ? { ...range, line: lineEnds + 1 } : range,
  };
}

/** The content offset of a line other than the first. Undefined if the content ends before that line. */
export async function offsetOfLine(
  ...args: Parameters<typeof stateAtLineStart>
): Promise<number | undefined> {
  return (await stateAtLineStart(...args))?.offset;
}

/** The same, as the state from which the text can be read on. */
export async function stateAtLineStart(
  file: Scanned,
  line: number,
  form: TextForm,
  { signal }: TaskOptions,
): Promise<SplitState | undefined> {
  const { from, range } = await seekLine(file, fileStart, { line, length: 1 }, form, { signal });
  const first = await collect(decodeRange(file.stream, from, range, { signal, onProblem: ignoreProblem }));
  return first.length > 0 ? from.counter?.reached : undefined;
}

export function counterAt({ lineEnds, split }: CountedPoint, form: TextForm): LineCounter {
  return new LineCounter(form, lineEnds, split);
}

async function lineEndsBefore(
  { scan, stream }: Scanned,
  contentOffset: number,
  form: TextForm,
  { signal }: TaskOptions,
): Promise<number> {
  const known = scan.index.before((point) => point.contentOffset <= contentOffset);
  const counter = counterAt(known, form);
  const offset = known.point.contentOffset;
  const range = { offset, length: contentOffset - offset };
  const chunks = decodeRange(stream, { start: known.point }, range, { signal, onProblem: ignoreProblem });
  for await (const part of partsOf(chunks, counter.splitter)) counter.take(part);
  return counter.count;
}
