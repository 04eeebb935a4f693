import { ignoreProblem } from '../members/damage';
import type { MemberFile } from '../members/member-file';
import { Scan } from '../members/scan';
import { decodeRange } from '../members/decode-range';
import { type Codec, detectText, loadCodec, type TextForm } from '../text/encoding';
import { LineCounter, lineEndOf } from '../text/line-counter';
import { blockSize, ContentBlocks } from './content-blocks';
import type { Match } from './match-table';
import { reachBack, reachOn, rowsOf, type RowSpan } from './row-breaks';
import { type Page, pageSize, type Row } from './rows';

const hexRowSize = 16;

export interface PageOptions {
  hex?: boolean;
  /** The matches that touch some bytes of the content. */
  matchesIn?: (from: number, to: number) => Match[];
  signal?: AbortSignal;
}

/** A file's content in one encoding, as pages of rows. */
export class TextView {
  private readonly codec: Codec;
  private readonly blocks: ContentBlocks;

  private constructor(
    readonly file: MemberFile,
    readonly form: TextForm,
    scan: Scan,
  ) {
    this.codec = loadCodec(form.encoding);
    this.blocks = new ContentBlocks(file.stream, scan, lineEndOf(form));
  }

  static async open(file: MemberFile, encoding?: string): Promise<TextView> {
    const sample = await file.sample();
    const form = detectText(sample, encoding);
    // Where lines end differently, they have to be counted again.
    const sameLines = lineEndOf(form).equals(lineEndOf(detectText(sample)));
    return new TextView(file, form, sameLines ? file.scan : new Scan(file.stream, undefined, encoding));
  }

  async page(index: number, { hex, matchesIn, signal }: PageOptions = {}): Promise<Page> {
    const start = index * pageSize;
    const base = Math.max(0, start - reachBack);
    const { bytes, marks, lineEnds, ...entered } = await this.read(base, start + pageSize + reachOn, signal);
    const [from, to] = [start - base, start - base + pageSize];
    const spans = hex ? hexRowsOf(from, Math.min(to, bytes.length)) : rowsOf(bytes, from, to, this.form);
    const [first, end] = [spans.at(0)?.start ?? from, spans.at(-1)?.end ?? from];
    const last = end >= bytes.length;

    const counter = new LineCounter(this.blocks.lineEnd, lineEnds);
    counter.take(bytes.subarray(0, first));
    let { member } = entered;
    let nextMark = 0;
    const rows = spans.map((span): Row => {
      const offset = base + span.start;
      for (; nextMark < marks.length && marks[nextMark].offset <= offset; nextMark++) {
        const mark = marks[nextMark];
        if ('member' in mark) member = mark.member;
      }
      const line = counter.count + 1;
      if (hex) counter.take(bytes.subarray(span.start, span.end));
      else if (span.endsLine) counter.count++;

      const skipped = offset === 0 && !hex ? this.form.bomSize : 0;
      const stored = bytes.subarray(span.start + skipped, span.textEnd);
      const text = hex ? stored.toString('latin1') : this.codec.decode(stored, span.end === bytes.length);
      const row = { offset, length: span.end - span.start, line, text, continued: span.continued, member };
      const matches = matchesIn?.(offset, offset + row.length);
      return matches?.length ? { ...row, matches: this.place(matches, stored, offset + skipped, text) } : row;
    });

    const ownsEnd = last && (rows.length > 0 || index === 0);
    const own = marks.filter(({ offset }) => offset >= base + first && (offset < base + end || ownsEnd));
    return { rows, marks: own, last };
  }

  /** Where a line starts; past the end, the last line. */
  async locate(line: number, signal?: AbortSignal): Promise<{ line: number; offset: number }> {
    const { scan, lineEnd } = this.blocks;
    await scan.until(() => scan.index.lineEnds >= line, { signal });
    for (let lineEnds = Math.min(line - 1, scan.index.lineEnds); lineEnds > 0; lineEnds--) {
      const known = scan.index.before((_, count) => count < lineEnds);
      const counter = new LineCounter(lineEnd, known.lineEnds);
      let offset = known.place.contentOffset;
      const options = { signal, onProblem: ignoreProblem };
      for await (const chunk of decodeRange(this.file.stream, { start: known.place }, { offset }, options)) {
        offset += counter.take(chunk, lineEnds);
        if (counter.count === lineEnds) break;
      }
      // After the last line end there may be no line.
      if (offset < scan.report.size) return { line: lineEnds + 1, offset };
    }
    return { line: 1, offset: 0 };
  }

  async close(): Promise<void> {
    this.blocks.forget();
    if (this.blocks.scan !== this.file.scan) await this.blocks.scan.close();
  }

  /** Some content, with what a block knows as of its start. The marks may lie before it. */
  private async read(from: number, to: number, signal?: AbortSignal): ReturnType<ContentBlocks['get']> {
    const index = Math.floor(from / blockSize);
    const block = await this.blocks.get(index, signal);
    const [start, end] = [from - index * blockSize, to - index * blockSize];
    const counter = new LineCounter(this.blocks.lineEnd, block.lineEnds);
    counter.take(block.bytes.subarray(0, start));
    const own = { ...block, bytes: block.bytes.subarray(start, end), lineEnds: counter.count };
    if (end < blockSize || block.bytes.length < blockSize) return own;
    const next = await this.blocks.get(index + 1, signal);
    const bytes = Buffer.concat([own.bytes, next.bytes.subarray(0, end - blockSize)]);
    return { ...own, bytes, marks: block.marks.concat(next.marks) };
  }

  /** Turns content offsets into indexes in a row's text. */
  private place(matches: Match[], stored: Buffer, storedOffset: number, text: string): Row['matches'] {
    let position = 0;
    let index = 0;
    const indexOf = (offset: number): number => {
      const next = Math.min(Math.max(offset - storedOffset, position), stored.length);
      index +=
        text.length === stored.length
          ? next - position
          : this.codec.decode(stored.subarray(position, next)).length;
      position = next;
      return index;
    };
    return matches.map((match) => ({
      index: match.index,
      start: indexOf(match.offset),
      end: indexOf(match.end),
    }));
  }
}

function hexRowsOf(from: number, to: number): RowSpan[] {
  return Array.from({ length: Math.ceil((to - from) / hexRowSize) }, (_, row) => {
    const start = from + row * hexRowSize;
    const end = Math.min(to, start + hexRowSize);
    return { start, textEnd: end, end, continued: false, endsLine: false };
  });
}
