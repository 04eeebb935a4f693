/** Turns searched blocks into what grep prints: selected lines with their context, or their count. */
import { type Codec, codecOf } from '../../core/text/encoding';
import { lineEndOf } from '../../core/text/line-counter';
import { endsLine, type Line, lineTooLong, maxLineSize, visitLines } from '../../core/text/lines';
import { transcodedForm } from '../../core/text/transcoder';
import { isUtf8 } from '../../platform/buffer';
import { copyLines, type LineLayout } from './copy-lines';
import type { Query } from './query';
import type { RecordFacts } from './range-block';
import { searchBlocks, type SearchedBlock } from './search-blocks';
import { type LogOptions, readsAsLog, searchLog } from './search-log';
import type { OpenText } from './texts/text-of';

export interface FoundLine extends Line {
  /** Whether it is given only because it is near a selected line. */
  context: boolean;
  /** The path of the entry that it is in, for an archive. */
  entry?: string;
  /** With `records`, it is set on each line of a selected record but the first. */
  continues?: true;
}

export interface SelectOptions extends LogOptions {
  threads?: number;
  signal?: AbortSignal;
  /** Select the lines that do not match. */
  invert?: boolean;
  /** How many lines of context to give before and after each selected line. */
  before?: number;
  after?: number;
  /** Stop after so many selected lines, or with `records`, so many records. */
  maxCount?: number;
}

type SelectedBlock = SearchedBlock & Partial<RecordFacts>;

function blocksOf(
  text: OpenText,
  query: Query,
  options: SelectOptions,
  maxHits: number,
): AsyncIterable<SelectedBlock> | SelectedBlock[] {
  return readsAsLog(options)
    ? searchLog(text, query, options)
    : searchBlocks(text, query, {
        threads: options.threads,
        signal: options.signal,
        eachMatch: false,
        maxHits: () => maxHits,
      });
}

export async function countSelected(text: OpenText, query: Query, options: SelectOptions): Promise<number> {
  const { invert, maxCount = Infinity } = options;
  const lineEnd = lineEndOf({ encoding: 'utf8', lineEnd: text.form.lineEnd });
  let count = 0;
  let longLineMatches = false;
  for await (const block of blocksOf(text, query, options, 0)) {
    const matching: number = block.piece
      ? Number(longLineMatches || block.matchingLines > 0)
      : block.matchingLines;
    longLineMatches = block.piece?.goesOn === true && matching > 0;
    if (block.piece?.goesOn) continue;
    const all = block.countInRange ?? block.lineEnds + Number(!endsLine(block.bytes, lineEnd));
    count += invert ? all - matching : matching;
    if (count >= maxCount) break;
  }
  return Math.min(count, maxCount);
}

/** Yields the selected lines a block at a time, since a promise for each would cost more than finding it. */
export async function* selectLines(
  text: OpenText,
  query: Query,
  options: SelectOptions,
): AsyncGenerator<FoundLine[], void> {
  const form = transcodedForm(text.form);
  const selector = new Selector(codecOf(form), lineEndOf(form), options);
  for await (const block of blocksOf(text, query, options, Infinity)) {
    const lines = block.piece ? selector.takePiece(block, block.piece) : selector.take(block);
    if (lines.length > 0) yield lines;
    if (selector.finished) return;
  }
}

/** As `selectLines`, but gives ready output in place of the lines of a block wherever those need no decoding. */
export async function* selectOutput(
  text: OpenText,
  query: Query,
  options: SelectOptions,
  layout: LineLayout,
): AsyncGenerator<FoundLine[] | Uint8Array, void> {
  const { invert, before, after, maxCount, records } = options;
  const form = transcodedForm(text.form);
  // The lines of a small text are few, and as strings they share a write with those of the next.
  if (
    (invert ?? records ?? before ?? after ?? maxCount) !== undefined ||
    form.encoding !== 'utf8' ||
    text.held
  )
    return yield* selectLines(text, query, options);
  const selector = new Selector(codecOf(form), lineEndOf(form), options);
  for await (const block of blocksOf(text, query, options, Infinity)) {
    if (!block.piece && (block.hits.length === 0 || block.ranges?.length === 0)) continue;
    const found = block.piece
      ? selector.takePiece(block, block.piece)
      : isUtf8(block.bytes)
        ? copyLines(block, layout)
        : selector.take(block);
    if (found.length > 0) yield found;
  }
}

class Selector {
  private left: number;
  private afterLeft = 0;
  private last = { number: 0, isSelected: false };
  /** Lines that were not given, and may yet be wanted as context. */
  private recent: { number: number; text: () => string }[] = [];
  private longLine = { parts: [] as Buffer[], size: 0, matches: false };

  constructor(
    private readonly codec: Codec,
    private readonly lineEnd: Buffer,
    private readonly options: SelectOptions,
  ) {
    this.left = options.maxCount ?? Infinity;
  }

  get finished(): boolean {
    return this.left === 0 && this.afterLeft === 0;
  }

  take({ bytes, hits, line, ranges, recordStarts }: SelectedBlock): FoundLine[] {
    const { invert, before = 0, after = 0 } = this.options;
    const found: FoundLine[] = [];
    const textOf = (start: number, end: number) => (): string =>
      this.codec.decode(bytes.subarray(start, end), end === bytes.length);
    if (ranges?.length === 0) return found;
    if (!invert && before === 0 && after === 0 && !recordStarts) {
      for (let at = 0; at < hits.length; at += 3)
        this.takeLine(line + hits[at + 2], true, textOf(hits[at], hits[at + 1]), found);
      return found;
    }
    let [next, range, record] = [0, 0, 0];
    visitLines(bytes, this.lineEnd, (start, end, lineIndex) => {
      while (ranges && start >= ranges[range + 1]) range += 2;
      if (ranges && !(start >= ranges[range])) return;
      while (recordStarts && recordStarts[record] < lineIndex) record++;
      const continues = recordStarts !== undefined && recordStarts[record] !== lineIndex;
      const matches = hits[next + 2] === lineIndex;
      if (matches) next += 3;
      this.takeLine(line + lineIndex, matches, textOf(start, end), found, continues);
    });
    // The lines kept as context are decoded now, because the block's memory is about to be reused.
    this.recent = this.recent.slice(-before).map((each) => {
      if (each.number < line) return each;
      const text = each.text();
      return { number: each.number, text: () => text };
    });
    return found;
  }

  takePiece(block: SelectedBlock, { from, to, goesOn }: NonNullable<SearchedBlock['piece']>): FoundLine[] {
    if (block.ranges?.length === 0) return [];
    const { longLine } = this;
    longLine.matches ||= block.hitCount > 0;
    longLine.size += to - from;
    if (longLine.size > maxLineSize) longLine.parts = [];
    else longLine.parts.push(Buffer.from(block.bytes.subarray(from, to)));
    if (goesOn) return [];

    this.longLine = { parts: [], size: 0, matches: false };
    const textOf = (): string => {
      if (longLine.size > maxLineSize) throw lineTooLong(block.line);
      const bytes = Buffer.concat(longLine.parts);
      let text = '';
      visitLines(
        bytes,
        this.lineEnd,
        (start, end) => (text = this.codec.decode(bytes.subarray(start, end), true)),
      );
      return text;
    };
    const found: FoundLine[] = [];
    this.takeLine(block.line, longLine.matches, textOf, found);
    return found;
  }

  private takeLine(
    number: number,
    matches: boolean,
    text: () => string,
    found: FoundLine[],
    continues = false,
  ): void {
    const { invert = false, before = 0, after = 0 } = this.options;
    const { last } = this;
    // Context does not reach across lines that a time range leaves out.
    if (number !== last.number + 1) this.recent.length = this.afterLeft = 0;
    last.number = number;
    last.isSelected = continues ? last.isSelected : matches !== invert && this.left > 0;
    if (last.isSelected && continues) {
      found.push({ number, text: text(), context: false, continues });
    } else if (last.isSelected) {
      for (const each of this.recent.slice(-before))
        found.push({ number: each.number, text: each.text(), context: true });
      found.push({ number, text: text(), context: false });
      this.recent.length = 0;
      this.afterLeft = after;
      this.left--;
    } else if (this.afterLeft > 0) {
      found.push({ number, text: text(), context: true });
      this.afterLeft--;
    } else if (before > 0) {
      this.recent.push({ number, text });
    }
  }
}
