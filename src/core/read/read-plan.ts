/** Chooses where a read starts decoding. The scan runs up to there, so later reads need not repeat that. */
import type { TaskOptions } from '../../base/options';
import { plainRestartPoint } from '../decode/plain-decoder';
import { type ContentRange, startsLater } from '../decode/range-cutter';
import { fileStart, type RestartPoint } from '../decode/step';
import type { IndexCache } from '../seek/index-cache';
import type { TextForm } from '../text/encoding';
import { hasLines } from './decode-range';
import { countingFrom, type ReadPlan, type Scanned, seekLine } from './line-seeker';

/** A range with no more content or lines than this is decoded before an index or a thread could help. */
const shortLength = 4 * 1024 * 1024;
const fewLines = 10_000;

/** The parts of a `MemberFile` that planning needs. */
interface PlannedFile extends Scanned {
  cache: IndexCache | undefined;
  memberStart(member: number, options: TaskOptions): Promise<RestartPoint>;
  form(of: { member?: number }, options: TaskOptions): Promise<TextForm>;
}

/** @param known The form of the range's content, if the caller has detected or chosen it. */
export async function planRead(
  file: PlannedFile,
  range: ContentRange,
  options: TaskOptions,
  known?: TextForm,
): Promise<ReadPlan> {
  const { scan, cache } = file;
  const { member, offset = 0, length = Infinity, line = 1, lines = Infinity } = range;
  const base = member === undefined ? fileStart : await file.memberStart(member, options);
  const form = hasLines(range) ? (known ?? (await file.form({ member }, options))) : undefined;

  const isNear = line <= fewLines && offset <= shortLength;
  const plan = form
    ? isNear
      ? countingFrom(base, range, form)
      : await seekLine(file, base, range, form, options)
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

export async function restartPointBefore(
  { scan, stream }: Scanned,
  base: RestartPoint,
  { member = Infinity, offset = 0 }: ContentRange,
  options?: TaskOptions,
): Promise<RestartPoint> {
  if (offset === 0) return base;
  if (stream.decoding.isPlainFile) return plainRestartPoint(Math.min(offset, stream.feed.size ?? 0));
  const wanted = base.contentOffset + offset;
  if (offset > shortLength)
    await scan.until(() => scan.report.size > wanted || scan.members.count >= member, options);
  // An offset past a member's end gives nothing, wherever in the member the read starts.
  const end = scan.startOf(member + 1)?.contentOffset ?? Infinity;
  return end <= base.contentOffset ? base : scan.restartPointBefore(Math.min(wanted, end - 1));
}
