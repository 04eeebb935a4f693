/** A block of whole lines that is cut into records, such as the entries of a log or the rows of a table. */

export interface LineRange {
  /** The indexes of a record's first line and of the line after its last. */
  from: number;
  to: number;
}

export abstract class RecordBlock<Item extends LineRange> {
  readonly records: Item[] = [];
  /** Where each line starts, and then where the block ends. */
  readonly lineStarts: number[] = [];
  readonly endsLine: boolean;

  constructor(
    protected readonly bytes: Buffer,
    lineEnd: string,
  ) {
    this.endsLine = bytes.length === 0 || bytes[bytes.length - 1] === lineEnd.charCodeAt(0);
  }

  get lineEnds(): number {
    return this.lineStarts.length - (this.endsLine ? 1 : 2);
  }

  /** The records that hold some lines, which are given as a search's hits: a start, an end and a line index each. */
  holding(hits: number[], among = this.records): Item[] {
    let next = 2;
    return among.filter(({ from, to }) => {
      while (next < hits.length && hits[next] < from) next += 3;
      return next < hits.length && hits[next] < to;
    });
  }

  /** The lines of some records, in the form of a search's hits. */
  linesOf(records: LineRange[]): number[] {
    const lines: number[] = [];
    for (const { from, to } of records)
      for (let line = from; line < to; line++) lines.push(this.lineStarts[line], this.textEnd(line), line);
    return lines;
  }

  /** Where the text of a line ends, without its line end. */
  protected textEnd(line: number): number {
    const next = this.lineStarts[line + 1];
    if (!this.endsLine && next === this.bytes.length) return next;
    return next - (next - 2 >= this.lineStarts[line] && this.bytes[next - 2] === 0x0d ? 2 : 1);
  }
}
