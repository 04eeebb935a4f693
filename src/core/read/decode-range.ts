import { checkInteger, misuse } from '../../base/errors';
import type { DecodeOptions, TaskOptions } from '../../base/options';
import { collect, ignoreProblem, PendingDamage } from '../decode/damage';
import { type ContentRange, RangeCutter } from '../decode/range-cutter';
import { fileStart } from '../decode/step';
import { detectText, type TextForm, textSampleSize } from '../text/encoding';
import { hasLineFeed, LineCounter } from '../text/line-counter';
import { type MemberStream, noSuchMember, type PassOptions } from './member-stream';

/** Where the pass for a range starts. A range with lines also needs the line counter at that point. */
export interface ReadStart extends PassOptions {
  counter?: LineCounter;
}

export function checkRange({ member, offset, length, line, lines }: ContentRange): void {
  checkInteger('member number', member, 1);
  checkInteger('offset', offset, 0);
  checkInteger('length', length, 0);
  checkInteger('line number', line, 1);
  checkInteger('number of lines', lines, 0);
  if (offset !== undefined && line !== undefined)
    throw misuse('A range starts at an offset or at a line, not at both');
}

export function hasLines({ line = 1, lines }: ContentRange): boolean {
  return line > 1 || lines !== undefined;
}

/**
 * Decodes a range, starting from a restart point at or before it. Each chunk is valid until the next is asked
 * for. Only problems that fall in the range are reported.
 */
export async function* decodeRange(
  stream: MemberStream,
  from: ReadStart,
  range: ContentRange,
  options: DecodeOptions,
): AsyncGenerator<Uint8Array, void> {
  const damage = new PendingDamage(options.onProblem);
  const cutter = new RangeCutter(range, from.start ?? fileStart, from.counter, damage);
  const pass = stream.startPass(from);
  const slices = pass.slices(cutter.take, options);
  try {
    while (!cutter.finished && !(await slices.next()).done) {
      if (pass.done) cutter.finish();
      const chunk = cutter.flush();
      if (chunk.length > 0) yield chunk;
    }
  } finally {
    await slices.return();
  }
  if (range.member !== undefined && cutter.member < range.member) {
    throw noSuchMember(range.member, cutter.member);
  }
  damage.raise();
}

/** Decodes a range of a stream that cannot seek. The line end is detected at the stream's start. */
export async function* decodeStreamRange(
  stream: MemberStream,
  range: ContentRange,
  options: DecodeOptions,
): AsyncGenerator<Uint8Array, void> {
  checkRange(range);
  if (range.member !== undefined) stream.checkHasMembers();
  const form = hasLines(range) ? await formOfStream(stream, options) : undefined;
  yield* decodeRange(stream, { counter: form && new LineCounter(form) }, range, options);
}

/** Detects the form of a stream's text. After lone CRs, it seeks an LF as far as it can look ahead. */
export async function formOfStream(
  stream: MemberStream,
  options: TaskOptions,
  encoding?: string,
): Promise<TextForm> {
  const form = detectText(await sampleStream(stream, options), encoding);
  const hasLf = form.lineEnd === '\r' && (await hasLineFeed(lookAhead(stream, options), form));
  return hasLf ? { ...form, lineEnd: '\n' } : form;
}

/** Reads the start of the content without consuming it, so the stream can still be read from its start. */
export function sampleStream(
  stream: MemberStream,
  options: TaskOptions,
  length = textSampleSize,
): Promise<Buffer> {
  return collect(lookAhead(stream, options, length));
}

function lookAhead(
  stream: MemberStream,
  { signal }: TaskOptions,
  length?: number,
): AsyncGenerator<Uint8Array, void> {
  return decodeRange(stream.retaining(), {}, { length }, { signal, onProblem: ignoreProblem });
}
