/** Cuts what a `Transcoder` gives into blocks of whole lines, each of which can be searched alone, on any thread. */
import { characterStart, type TextForm } from '../../core/text/encoding';
import { lineEndOf } from '../../core/text/line-counter';
import { findLastSeparator, findSeparator } from '../../core/text/lines';

/** A longer line is searched in pieces that overlap, so a match in it can be only as long as the overlap. */
const pieceSize = 8 * 1024 * 1024;
const lookAhead = 1024 * 1024;
const lookBehind = 4096;

export interface Block {
  bytes: Buffer<ArrayBuffer>;
  /** Set for a piece of a long line: its range without the overlap, and whether more of the line follows. */
  piece?: { from: number; to: number; goesOn: boolean };
  /** Set for the last record of a log, which gains lines if the file grows. */
  isOpen?: boolean;
  /** Set if the bytes are those that were given to `borrow`. */
  isBorrowed?: boolean;
}

/** Finds where the last record starts among some lines of a buffer. 0 means that it starts before them. */
export type FindRecord = (bytes: Buffer, lines: [from: number, to: number]) => number;

export class BlockBuilder {
  private readonly lineEnd: Buffer;
  private readonly spares: ArrayBuffer[] = [];
  private buffer = Buffer.alloc(0);
  private size = 0;
  /** The buffer is known to have no line end before this index. */
  private searched = 0;
  /** Set inside a long line: how many bytes at the start of the buffer belong to the previous piece. */
  private pieceFrom: number | undefined;

  /** No record starts before this index, except at the first byte. */
  private inRecord = 0;

  /**
   * @param blockSize How much to gather before a block is cut.
   * @param findRecord With this, a block holds whole records, unless one is longer than a piece.
   */
  constructor(
    private readonly form: TextForm,
    private readonly blockSize: number,
    private readonly findRecord?: FindRecord,
  ) {
    this.lineEnd = lineEndOf(form);
  }

  /** Yields the blocks that can be cut from the bytes added so far. */
  *ready(): Generator<Block> {
    const { lineEnd } = this;
    while (this.size >= this.blockSize) {
      const held = this.buffer.subarray(this.searched, this.size);
      const found =
        this.pieceFrom === undefined
          ? findLastSeparator(held, lineEnd, held.length)
          : findSeparator(held, lineEnd, 0, lineEnd.length);
      if (found !== -1) {
        const linesEnd = this.searched + found + lineEnd.length;
        const end = this.recordsEnd(linesEnd) || (this.size >= pieceSize ? linesEnd : 0);
        if (end === 0) return;
        yield this.cutLines(end);
      } else if (this.size >= pieceSize) {
        yield this.cutPiece();
      } else {
        this.searched = this.size;
        return;
      }
    }
  }

  /** As `add`, but yields the whole lines of a large chunk in place. They must be used before the chunk changes. */
  *borrow(bytes: Buffer): Generator<Block> {
    const first =
      bytes.length < this.blockSize / 2 || this.pieceFrom !== undefined ? -1 : bytes.indexOf(this.lineEnd[0]);
    if (first === -1 || this.size + bytes.length >= pieceSize) {
      this.add(bytes);
      return;
    }
    const end = bytes.lastIndexOf(this.lineEnd[0]) + 1;
    this.add(bytes.subarray(0, first + 1));
    yield this.cutLines(this.size);
    if (end > first + 1)
      yield { bytes: bytes.subarray(first + 1, end) as Buffer<ArrayBuffer>, isBorrowed: true };
    this.add(bytes.subarray(end));
  }

  *finish(): Generator<Block> {
    const { lineEnd } = this;
    const held = (): Buffer => this.buffer.subarray(0, this.size);
    const first = this.pieceFrom === undefined ? -1 : findSeparator(held(), lineEnd, 0, lineEnd.length);
    if (first !== -1) yield this.cutLines(first + lineEnd.length);
    const lastRecord = this.recordsEnd(this.size);
    if (lastRecord < this.size) {
      if (lastRecord > 0) yield this.cutLines(lastRecord);
      yield { ...this.cutLines(this.size), isOpen: true };
    }
    // A last line with no line end comes alone, since it is searched again if the file grows.
    const last = findLastSeparator(held(), lineEnd, this.size);
    if (last !== -1) yield this.cutLines(last + lineEnd.length);
    if (this.size > 0) yield this.cutLines(this.size);
  }

  /** Yields all whole lines that have been added, however few. */
  *flush(): Generator<Block> {
    yield* this.ready();
    const last = findLastSeparator(this.buffer, this.lineEnd, this.size);
    if (last !== -1 && this.pieceFrom === undefined) yield this.cutLines(last + this.lineEnd.length);
  }

  /** Takes back a block's memory, for use by a later block. */
  recycle({ bytes, isBorrowed }: Block): void {
    if (!isBorrowed) this.spares.push(bytes.buffer);
  }

  /** Where the records before `end` stop being certain to be whole. */
  private recordsEnd(end: number): number {
    if (!this.findRecord || this.pieceFrom !== undefined) return end;
    const start = this.findRecord(this.buffer, [this.inRecord, end]);
    this.inRecord = start === 0 ? end : 0;
    return start;
  }

  private cutLines(end: number): Block {
    const from = this.pieceFrom;
    this.pieceFrom = undefined;
    return { ...this.cut(end, end), ...(from !== undefined && { piece: { from, to: end, goesOn: false } }) };
  }

  private cutPiece(): Block {
    const boundary = (at: number): number => characterStart(this.buffer, at, this.form);
    const to = boundary(this.size - lookAhead);
    const keepFrom = boundary(to - lookBehind);
    const piece = { from: this.pieceFrom ?? 0, to, goesOn: true };
    this.pieceFrom = to - keepFrom;
    return { ...this.cut(boundary(this.size - 8), keepFrom), piece };
  }

  private cut(end: number, keepFrom: number): Block {
    const { buffer, size } = this;
    this.buffer = Buffer.from(this.spares.pop() ?? new ArrayBuffer(0));
    this.size = this.searched = this.inRecord = 0;
    this.add(buffer.subarray(keepFrom, size));
    return { bytes: buffer.subarray(0, end) };
  }

  add(bytes: Uint8Array): void {
    const size = this.size + bytes.length;
    if (size > this.buffer.length) {
      const full = this.buffer;
      this.buffer = Buffer.allocUnsafeSlow(Math.max(size, this.blockSize) * 2);
      full.copy(this.buffer, 0, 0, this.size);
    }
    this.buffer.set(bytes, this.size);
    this.size = size;
  }
}
