import { type Log, logOfFile } from '../../content/log/log';
import type { LineStart } from '../../content/log/time-index';
import { isWarc } from '../../content/warc/member-records';
import { offsetOfLine, stateAtLineStart } from '../../core/read/line-seeker';
import type { MemberFile } from '../../core/read/member-file';
import { type Codec, codecOf, loadCodec, type TextForm } from '../../core/text/encoding';
import { countLineEnds } from '../../core/text/line-counter';
import { firstState, type Section } from '../../core/text/sections';
import { transcodedForm } from '../../core/text/transcoder';
import { blockSize, type ContentBlock, ContentBlocks } from './content-blocks';
import { LineScan } from './line-scan';
import type { Match } from './match-table';
import { reachBack, reachAhead, rowsOf, type RowSpan } from './row-breaks';
import { type Page, pageSize, type Row } from './rows';

const hexRowSize = 16;
const maxStartsPerRow = 100;

/** If the content starts with lone CRs, only this much is searched for an LF before the first page shows. */
const lineFeedReach = 32 * 1024 * 1024;

export interface PageOptions {
  hex?: boolean;
  /** Returns the matches that overlap a range of the content. */
  matchesIn?: (from: number, to: number) => Match[];
  signal?: AbortSignal;
}

/** A file's content in one form, as pages of rows. */
export class TextView {
  private readonly codec: Codec;
  private readonly scan: LineScan;
  private readonly blocks: ContentBlocks;
  private detected: { key: string; log: Promise<Log> } | undefined;

  private constructor(
    readonly file: MemberFile,
    readonly form: TextForm,
    /** False for BGZF, whose members are arbitrary cuts of one file. */
    private readonly marksMembers: boolean,
  ) {
    this.codec = codecOf(transcodedForm(form));
    this.scan = new LineScan(file, form);
    this.blocks = new ContentBlocks(file.stream, this.scan, form);
  }

  static async open(file: MemberFile, encoding?: string): Promise<TextView> {
    const detected = await file.form({ encoding, reach: lineFeedReach });
    // A WARC is read for the text of its heads, although pictures and compressed bodies lie between them.
    const form =
      detected.binary && (await isWarc(file.stream, {})) ? { ...detected, binary: false } : detected;
    const isBgzf = file.stream.hasMembers && Boolean((await file.stream.firstHeader())?.bgzfBlockSize);
    return new TextView(file, scanFoundLineFeed(file, form) ? { ...form, lineEnd: '\n' } : form, !isBgzf);
  }

  /** Whether the view takes CRs for line ends although the scan has since found an LF. */
  get isOutdated(): boolean {
    return scanFoundLineFeed(this.file, this.form);
  }

  /** How the text writes its times. It is detected on first use, and again when the user's patterns change. */
  log(): Promise<Log> {
    const { file, form } = this;
    const { timeFormat, timeFormats } = file.stream.options;
    const key = JSON.stringify([timeFormat, timeFormats]);
    if (this.detected?.key !== key) {
      this.detected = { key, log: logOfFile(file, form, { timeFormat, timeFormats }) };
      this.detected.log.catch(() => (this.detected = undefined));
    }
    return this.detected.log;
  }

  async page(index: number, { hex, matchesIn, signal }: PageOptions = {}): Promise<Page> {
    const start = index * pageSize;
    const base = Math.max(0, start - reachBack);
    const content = await this.read(base, start + pageSize + reachAhead, signal);
    const { bytes, marks } = content;
    const [from, to] = [start - base, start - base + pageSize];
    const spans = hex
      ? hexRowsOf(from, Math.min(to, bytes.length))
      : rowsOf({ ...content, base }, from, to, this.form);
    const [first, end] = [spans.at(0)?.start ?? from, spans.at(-1)?.end ?? from];
    const last = end >= bytes.length;

    let lineEnds = content.lineEnds + this.countLines(content, base, 0, first);
    let { member } = content;
    let nextMark = 0;
    const rows = spans.map((span): Row => {
      const offset = base + span.start;
      for (; nextMark < marks.length && marks[nextMark].offset <= offset; nextMark++) {
        const mark = marks[nextMark];
        if ('member' in mark) member = mark.member;
      }
      const line = lineEnds + 1;
      lineEnds += hex ? this.countLines(content, base, span.start, span.end) : Number(span.endsLine);

      const { section, continued } = span;
      const skipped = offset === section?.offset ? section.bomSize : 0;
      const stored = bytes.subarray(span.start + skipped, span.textEnd);
      const codec = section?.utf16 ? loadCodec(section.utf16) : this.codec;
      const text = hex ? stored.toString('latin1') : codec.decode(stored, span.end === bytes.length);
      const row: Row = { offset, length: span.end - span.start, line, text, continued, member };
      const encoding = section && (section.utf16 ?? transcodedForm(this.form).encoding);
      if (encoding && encoding !== this.form.encoding) row.encoding = encoding;
      for (let at = nextMark; at < marks.length && marks[at].offset < offset + row.length; at++) {
        const mark = marks[at];
        if (!('member' in mark) || !this.marksMembers) continue;
        const size = Math.max(mark.offset - offset - skipped, 0);
        const column = hex ? size : sharedLength(text, codec.decode(stored.subarray(0, size)));
        if ((row.memberStarts ??= []).push({ member: mark.member, column }) === maxStartsPerRow) break;
      }
      const matches = matchesIn?.(offset, offset + row.length);
      if (matches?.length) row.matches = matchesInText(matches, stored, offset + skipped, text, codec);
      return row;
    });

    const ownsEnd = last && (rows.length > 0 || index === 0);
    const own = marks.filter(({ offset }) => offset >= base + first && (offset < base + end || ownsEnd));
    return { rows, marks: this.marksMembers ? own : own.filter((mark) => 'problem' in mark), last };
  }

  /** Finds where a line starts. For a line past the end, it finds the last line. */
  async locate(line: number, signal?: AbortSignal): Promise<{ line: number; offset: number }> {
    const scan = await this.scan.until(({ index }) => index.lineEnds >= line, signal);
    for (let lineEnds = Math.min(line - 1, scan.index.lineEnds); lineEnds > 0; lineEnds--) {
      // After the last line end there may be no line.
      const offset = await offsetOfLine({ scan, stream: this.file.stream }, lineEnds + 1, this.form, {
        signal,
      });
      if (offset !== undefined) return { line: lineEnds + 1, offset };
    }
    return { line: 1, offset: 0 };
  }

  /** Where a pass can start at a line. It is undefined if the content ends before that line. */
  async startOfLine(line: number, signal?: AbortSignal): Promise<LineStart | undefined> {
    if (line === 1) return { split: firstState(this.form), line };
    const scan = await this.scan.until(({ index }) => index.lineEnds >= line, signal);
    const split = await stateAtLineStart({ scan, stream: this.file.stream }, line, this.form, { signal });
    return split && { split, line };
  }

  async close(): Promise<void> {
    this.blocks.forget();
    await this.scan.close();
  }

  /** Reads a range as one block. `lineEnds` is counted up to `from`; `member` and marks may be earlier. */
  private async read(from: number, to: number, signal?: AbortSignal): Promise<ContentBlock> {
    const index = Math.floor(from / blockSize);
    const block = await this.blocks.get(index, signal);
    const [start, end] = [from - index * blockSize, to - index * blockSize];
    const lineEnds = block.lineEnds + this.countLines(block, index * blockSize, 0, start);
    const next =
      end < blockSize || block.bytes.length < blockSize
        ? undefined
        : await this.blocks.get(index + 1, signal);
    const own = block.bytes.subarray(start, end);
    const isNew = ({ offset }: Section): boolean => offset >= (index + 1) * blockSize;
    const sections = block.sections.concat(next?.sections.filter(isNew) ?? []);
    return {
      bytes: next ? Buffer.concat([own, next.bytes.subarray(0, end - blockSize)]) : own,
      lineEnds,
      member: block.member,
      marks: block.marks.concat(next?.marks ?? []),
      sections: sections.filter(
        ({ offset }, at) => offset < to && (sections.at(at + 1)?.offset ?? Infinity) > from,
      ),
    };
  }

  /** Counts the line ends that start from `from` up to `to` in a block that starts at the offset `base`. */
  private countLines({ bytes, sections }: ContentBlock, base: number, from: number, to: number): number {
    return sections.reduce((sum, section, at) => {
      const aligned = (index: number): number =>
        index + (section.utf16 ? (base + index + section.offset) % 2 : 0);
      const start = Math.max(from, section.offset - base);
      const end = Math.min(to, (sections.at(at + 1)?.offset ?? Infinity) - base);
      if (start >= end) return sum;
      return (
        sum + countLineEnds(bytes.subarray(aligned(start), aligned(end)), section, this.form.lineEnd).count
      );
    }, 0);
  }
}

function scanFoundLineFeed({ scan }: MemberFile, form: TextForm): boolean {
  const { lines } = scan.index;
  return form.lineEnd === '\r' && lines.lineEnd === '\n' && lines.suits({ ...form, lineEnd: '\n' });
}

/** How much of a text some of its first bytes give. A character that they hold only a part of does not count. */
function sharedLength(text: string, start: string): number {
  let length = Math.min(start.length, text.length);
  while (length > 0 && (start[length - 1] !== text[length - 1] || /[\ud800-\udbff]/.test(text[length - 1])))
    length--;
  return length;
}

/** Turns content offsets into indexes in a row's text. */
function matchesInText(
  matches: Match[],
  stored: Buffer,
  storedOffset: number,
  text: string,
  codec: Codec,
): Row['matches'] {
  let position = 0;
  let index = 0;
  const indexOf = (offset: number): number => {
    const next = Math.min(Math.max(offset - storedOffset, position), stored.length);
    index +=
      text.length === stored.length ? next - position : codec.decode(stored.subarray(position, next)).length;
    position = next;
    return index;
  };
  return matches.map((match) => ({
    index: match.index,
    start: indexOf(match.offset),
    end: indexOf(match.end),
  }));
}

function hexRowsOf(from: number, to: number): RowSpan[] {
  return Array.from({ length: Math.ceil((to - from) / hexRowSize) }, (_, row) => {
    const start = from + row * hexRowSize;
    const end = Math.min(to, start + hexRowSize);
    return { start, textEnd: end, end, continued: false, endsLine: false };
  });
}
