/** Makes an `EntryScanner` of a parser that reads as straight-line code, by asking for the ranges that it needs. */
import { checkEntryCount } from '../../base/entry';
import type { Format } from '../../base/format';
import type { Problem } from '../../base/problem';
import { type Fault, toProblem } from '../decode/faults';
import { maxListedProblems } from '../decode/report';
import { EntryNames, type StoredNames } from './entry-names';
import { cutEntry, type EntryScanner, type Run, type StoredEntry } from './entry-scanner';

/** It yields ranges in the order of the archive, and is given their bytes. Those are fewer where the archive ends. */
export type Reading<Result = void> = Generator<Run, Result, Buffer>;

export interface ParserListener {
  /** The entry's path and link target are set from the names. */
  entry(entry: StoredEntry, names: StoredNames): void;
  fault(fault: Fault): void;
}

export class ParsingScanner implements EntryScanner {
  readonly entries: StoredEntry[] = [];
  readonly problems: Problem[] = [];
  done = false;

  private readonly names: EntryNames;
  private readonly reading: Reading;
  private need!: Run;
  private held!: Buffer;
  private heldSize = 0;
  protected position = 0;

  constructor(
    private readonly format: Format,
    parse: (listener: ParserListener) => Reading,
    nameEncoding: string | undefined,
  ) {
    this.names = new EntryNames(nameEncoding, (entry) => checkEntryCount(this.entries.push(entry)));
    this.reading = parse({
      entry: (entry, names) => this.names.add(entry, names),
      fault: (fault) => this.report(fault),
    });
    this.expect(this.reading.next());
  }

  get wanted(): number {
    return this.need.offset + this.heldSize;
  }

  get isHoldingBack(): boolean {
    return this.names.isHoldingBack;
  }

  take(bytes: Uint8Array, offset = this.position): void {
    this.position = offset + bytes.length;
    while (!this.done && this.wanted < this.position) {
      const start = this.wanted - offset;
      const part = bytes.subarray(start, start + this.need.length - this.heldSize);
      this.held.set(part, this.heldSize);
      this.heldSize += part.length;
      if (this.heldSize === this.need.length) this.expect(this.reading.next(this.held));
    }
  }

  end(size = this.position): void {
    while (!this.done) this.expect(this.reading.next(this.held.subarray(0, this.heldSize)));
    const cut = this.entries.findLast(({ dataSize }) => dataSize > 0);
    if (cut && size < cut.dataOffset + cut.dataSize) this.report(cutEntry(this.format, cut, size));
  }

  protected report(fault: Fault): void {
    if (this.problems.length < maxListedProblems) this.problems.push(toProblem(fault, null, fault.offset));
  }

  private expect(next: IteratorResult<Run, void>): void {
    this.done = next.done === true;
    this.names.reach(next.done ? Infinity : next.value.offset + next.value.length);
    if (next.done) return;
    this.need = next.value;
    this.held = Buffer.allocUnsafe(next.value.length);
    this.heldSize = 0;
  }
}
