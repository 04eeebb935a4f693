import { countBytes } from '../../codecs/checksums/byte-sums';
import type { TextForm } from './form';
import {
  firstState,
  type Part,
  type Section,
  SectionSplitter,
  type SplitState,
  stateAtLine,
} from './sections';

const lineFeed = Buffer.from('\n');

/** Returns the bytes that end a line: one byte, or one code unit of UTF-16. */
export function lineEndOf({ encoding, lineEnd }: Pick<TextForm, 'encoding' | 'lineEnd'>): Buffer {
  if (!encoding.startsWith('utf16')) return lineEnd === '\n' ? lineFeed : Buffer.from(lineEnd);
  return Buffer.from(encoding === 'utf16le' ? `${lineEnd}\0` : `\0${lineEnd}`);
}

/** Counts at most `most` line ends in bytes that start a code unit, and says how many bytes that took. */
export function countLineEnds(
  bytes: Buffer,
  { utf16 }: Section,
  lineEnd: TextForm['lineEnd'],
  most = Infinity,
): { count: number; taken: number } {
  const code = lineEnd.charCodeAt(0);
  let count = 0;
  let taken = 0;
  if (utf16) {
    const [first, second] = utf16 === 'utf16le' ? [code, 0] : [0, code];
    for (; taken + 1 < bytes.length && count < most; taken += 2) {
      if (bytes[taken] === first && bytes[taken + 1] === second) count++;
    }
    return { count, taken: count < most ? bytes.length : taken };
  }
  const total = countBytes(bytes, code);
  if (total < most) return { count: total, taken: bytes.length };
  for (; count < most; count++) taken = bytes.indexOf(code, taken) + 1;
  return { count, taken };
}

/** Counts line ends in content that comes in chunks of any size, which go through `splitter` first. */
export class LineCounter {
  readonly splitter: SectionSplitter;
  /** The splitter's state at the start of the line where `take` first reached its `until`. */
  reached: SplitState | undefined;

  constructor(
    readonly form: TextForm,
    public count = 0,
    state = firstState(form),
  ) {
    this.splitter = new SectionSplitter(form.fixed, state);
  }

  /** Takes bytes until the count is `until`, and returns how many it took. */
  take({ bytes, offset, section }: Part, until = Infinity): number {
    const { count, taken } = countLineEnds(bytes, section, this.form.lineEnd, until - this.count);
    this.count += count;
    if (this.count === until) this.reached ??= stateAtLine(section, offset + taken);
    return taken;
  }

  /** The count that would result if the content ended here. */
  get total(): number {
    const last = new LineCounter(this.form, this.count, this.splitter.state);
    for (const part of last.splitter.finish()) last.take(part);
    return last.count;
  }
}

/** Whether an LF comes anywhere in some content. It reads no further than the first. */
export async function hasLineFeed(chunks: AsyncIterable<Uint8Array>, form: TextForm): Promise<boolean> {
  for await (const { bytes, section } of partsOf(chunks, new LineCounter(form).splitter)) {
    if (countLineEnds(bytes, section, '\n').count > 0) return true;
  }
  return false;
}

/** Runs all chunks through a splitter, and yields its parts. */
export async function* partsOf(
  chunks: AsyncIterable<Uint8Array>,
  splitter: Pick<SectionSplitter, 'push' | 'finish'>,
): AsyncGenerator<Part, void> {
  for await (const chunk of chunks) yield* splitter.push(chunk);
  yield* splitter.finish();
}
