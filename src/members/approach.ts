/** Chooses where a read starts decoding. The scan is driven up to there, so that the way is paid for once. */
import type { TaskOptions } from '../options';
import { placeOf } from '../seek/checkpoints';
import { detectText } from '../text/encoding';
import { LineCounter, lineEndOf } from '../text/line-counter';
import { ignoreProblem } from './damage';
import { type Approach, decodeRange, hasLines } from './decode-range';
import type { MemberFile } from './member-file';
import { type ContentRange, startsLater } from './range-cutter';
import { fileStart, type Place } from './step';

/** So much content, or so many lines, are decoded sooner than an index or a thread could help. */
const shortLength = 4 * 1024 * 1024;
const fewLines = 10_000;

export interface Plan {
  approach: Approach;
  /** The same content as was asked for, with lines counted as the approach counts them. */
  range: ContentRange;
}

export async function planRead(file: MemberFile, range: ContentRange, options: TaskOptions): Promise<Plan> {
  const { scan, cache, stream } = file;
  const { member, offset = 0, line = 1, length = Infinity, lines = Infinity } = range;
  const base = member === undefined ? fileStart : await file.memberStart(member, options);
  const lineEnd = hasLines(range) ? lineEndOf(detectText(await file.sample(member, options))) : undefined;

  const plan =
    lineEnd && line > fewLines
      ? await planFromLine(file, base, range, lineEnd, options)
      : {
          approach: {
            start: await placeBefore(file, base, range, options),
            counter: lineEnd && new LineCounter(lineEnd),
          },
          range,
        };
  if (length <= shortLength || lines <= fewLines) return plan;

  await scan.load();
  const memberEnd = member === undefined ? undefined : scan.startOf(member + 1)?.contentOffset;
  const from = Math.max(base.contentOffset + offset, plan.approach.start?.contentOffset ?? 0);
  const contentEnd = Math.min(from + length, memberEnd ?? Infinity);
  const isWhole = member === undefined && !startsLater(range);
  const index = isWhole && !scan.started ? cache?.sideIndex(stream.format) : undefined;
  const ahead =
    contentEnd - from > shortLength ? { content: true, hints: scan.index, contentEnd } : undefined;
  return { ...plan, approach: { ...plan.approach, index, ahead } };
}

export function placeBeforeOffset(file: MemberFile, offset: number): Promise<Place> {
  return placeBefore(file, fileStart, { offset }, {});
}

async function placeBefore(
  { scan }: MemberFile,
  base: Place,
  { member = Infinity, offset = 0 }: ContentRange,
  options: TaskOptions,
): Promise<Place> {
  if (offset === 0) return base;
  const wanted = base.contentOffset + offset;
  if (offset > shortLength)
    await scan.until(() => scan.report.size > wanted || scan.members.count >= member, options);
  // An offset past a member's end gives nothing, wherever in the member the read starts.
  const end = scan.startOf(member + 1)?.contentOffset ?? Infinity;
  return end <= base.contentOffset ? base : scan.placeBefore(Math.min(wanted, end - 1));
}

async function planFromLine(
  file: MemberFile,
  base: Place,
  range: ContentRange,
  lineEnd: Buffer,
  options: TaskOptions,
): Promise<Plan> {
  const { scan } = file;
  const { member = Infinity, line = 1 } = range;
  const fromBase = { approach: { start: base, counter: new LineCounter(lineEnd) }, range };
  await scan.until(() => scan.index.lineEnd !== undefined, options);
  // A member may be in another encoding than the start of the file, whose lines the index counts.
  if (!scan.index.lineEnd?.equals(lineEnd) || base.contentOffset % lineEnd.length !== 0) return fromBase;

  const lineEnds = (await lineEndsBefore(file, base.contentOffset, lineEnd, options)) + line - 1;
  await scan.until(() => scan.index.lineEnds >= lineEnds || scan.members.count >= member, options);
  const checkpoint = scan.index.checkpoints.last(
    (each) => each.lineEnds < lineEnds && each.packed.member <= member,
  );
  if (checkpoint.packed.compressedOffset <= base.compressedOffset) return fromBase;
  return {
    approach: { start: placeOf(checkpoint), counter: new LineCounter(lineEnd, checkpoint.lineEnds) },
    range: { ...range, line: lineEnds + 1 },
  };
}

async function lineEndsBefore(
  { scan, stream }: MemberFile,
  contentOffset: number,
  lineEnd: Buffer,
  { signal }: TaskOptions,
): Promise<number> {
  const known = scan.index.before((offset) => offset <= contentOffset);
  const counter = new LineCounter(lineEnd, known.lineEnds);
  const offset = known.place.contentOffset;
  const range = { offset, length: contentOffset - offset };
  const chunks = decodeRange(stream, { start: known.place }, range, {
    signal,
    onProblem: ignoreProblem,
  });
  for await (const chunk of chunks) counter.take(chunk);
  return counter.count;
}
