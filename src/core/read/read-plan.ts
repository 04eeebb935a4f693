/** Chooses where a read starts decoding. The scan is driven up to there, so that the way is paid for once. */
import type { TaskOptions } from '../../base/options';
import { ignoreProblem } from '../decode/damage';
import { type ContentRange, startsLater } from '../decode/range-cutter';
import { fileStart, type RestartPoint } from '../decode/step';
import { restartPointOf } from '../seek/checkpoints';
import type { CountedPoint } from '../seek/seek-index';
import type { TextForm } from '../text/encoding';
import { LineCounter, partsOf } from '../text/line-counter';
import { decodeRange, hasLines, type ReadStart } from './decode-range';
import type { MemberFile } from './member-file';

/** So much content, or so many lines, are decoded sooner than an index or a thread could help. */
const shortLength = 4 * 1024 * 1024;
const fewLines = 10_000;

export interface ReadPlan {
  from: ReadStart;
  /** The same content as was asked for, with lines counted as the approach counts them. */
  range: ContentRange;
}

/** @param known The form of the range's content, where the caller has judged or chosen it. */
export async function planRead(
  file: MemberFile,
  range: ContentRange,
  options: TaskOptions,
  known?: TextForm,
): Promise<ReadPlan> {
  const { scan, cache, stream } = file;
  const { member, offset = 0, length = Infinity, lines = Infinity } = range;
  const base = member === undefined ? fileStart : await file.memberStart(member, options);
  const form = hasLines(range) ? (known ?? (await file.form({ member }, options))) : undefined;

  const plan = form
    ? await planLines(file, base, range, form, options)
    : { from: { start: await restartPointBefore(file, base, range, options) }, range };
  if (length <= shortLength || lines <= fewLines) return plan;

  await scan.load();
  const memberEnd = member === undefined ? undefined : scan.startOf(member + 1)?.contentOffset;
  const from = Math.max(base.contentOffset + offset, plan.from.start?.contentOffset ?? 0);
  const contentEnd = Math.min(from + length, memberEnd ?? Infinity);
  const isWhole = member === undefined && !startsLater(range);
  const index = isWhole && !scan.started ? cache?.sideIndex() : undefined;
  const ahead =
    contentEnd - from > shortLength ? { content: true, hints: scan.index, contentEnd } : undefined;
  return { ...plan, from: { ...plan.from, index, ahead } };
}

export function restartPointBeforeOffset(file: MemberFile, offset: number): Promise<RestartPoint> {
  return restartPointBefore(file, fileStart, { offset }, {});
}

async function restartPointBefore(
  { scan }: MemberFile,
  base: RestartPoint,
  { member = Infinity, offset = 0 }: ContentRange,
  options: TaskOptions,
): Promise<RestartPoint> {
  if (offset === 0) return base;
  const wanted = base.contentOffset + offset;
  if (offset > shortLength)
    await scan.until(() => scan.report.size > wanted || scan.members.count >= member, options);
  // An offset past a member's end gives nothing, wherever in the member the read starts.
  const end = scan.startOf(member + 1)?.contentOffset ?? Infinity;
  return end <= base.contentOffset ? base : scan.restartPointBefore(Math.min(wanted, end - 1));
}

/** Lines are counted from the start of the range's content, or from a checkpoint if the index counts them alike. */
async function planLines(
  file: MemberFile,
  base: RestartPoint,
  range: ContentRange,
  form: TextForm,
  options: TaskOptions,
): Promise<ReadPlan> {
  const { scan } = file;
  const { member = Infinity, line = 1, offset = 0 } = range;
  const fromBase = { from: { start: base, counter: new LineCounter(form) }, range };
  if (line <= fewLines && offset <= shortLength) return fromBase;

  // A member may be in another encoding than the start of the file, whose lines the index counts.
  const isOdd = form.encoding.startsWith('utf16') && base.contentOffset % 2 === 1;
  const suits = (): boolean =>
    !isOdd && scan.index.lines.suits(form) && (base.contentOffset === 0 || scan.index.lines.isUniform);
  const isJudged = (): boolean => [form.lineEnd, '\n'].includes(scan.index.lines.lineEnd ?? '');
  await scan.until(isJudged, options);
  if (!suits()) return fromBase;

  const lineEnds =
    line > 1 ? (await lineEndsBefore(file, base.contentOffset, form, options)) + line - 1 : Infinity;
  const wanted = line > 1 ? Infinity : base.contentOffset + offset;
  await scan.until(
    () => scan.index.lineEnds >= lineEnds || scan.report.size > wanted || scan.members.count >= member,
    options,
  );
  const checkpoint = scan.index.checkpoints.last(
    ({ packed, ...each }) =>
      each.lineEnds < lineEnds && packed.contentOffset <= wanted && packed.member <= member,
  );
  // The bytes that a checkpoint holds must not be of the member before.
  if (!suits() || (checkpoint.split?.offset ?? 0) <= base.contentOffset) return fromBase;
  return {
    from: { start: restartPointOf(checkpoint), counter: counterAt(checkpoint, form) },
    range: line > 1 ? { ...range, line: lineEnds + 1 } : range,
  };
}

export function counterAt({ lineEnds, split }: Omit<CountedPoint, 'point'>, form: TextForm): LineCounter {
  return new LineCounter(form, lineEnds, split);
}

async function lineEndsBefore(
  { scan, stream }: MemberFile,
  contentOffset: number,
  form: TextForm,
  { signal }: TaskOptions,
): Promise<number> {
  const known = scan.index.before((offset) => offset <= contentOffset);
  const counter = counterAt(known, form);
  const offset = known.point.contentOffset;
  const range = { offset, length: contentOffset - offset };
  const chunks = decodeRange(stream, { start: known.point }, range, { signal, onProblem: ignoreProblem });
  for await (const part of partsOf(chunks, counter.splitter)) counter.take(part);
  return counter.count;
}
