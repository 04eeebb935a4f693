import { checkEntryCount } from '../../base/entry';
import type { Problem } from '../../base/problem';
import { cutEntry, type EntryScanner, type Run, type StoredEntry } from '../../core/archive/entry-scanner';
import { entryLabel, type Fault, toProblem } from '../../core/decode/faults';
import { maxListedProblems } from '../../core/decode/report';
import { padded } from './header';
import { TarNames } from './names';
import { type Reading, type StoredNames, TarParser } from './parser';

/** Finds a tar's entries in bytes that are pushed to it in order. Offsets in its problems are those of the tar. */
export class TarScanner implements EntryScanner {
  readonly entries: StoredEntry[] = [];
  readonly problems: Problem[] = [];
  done = false;

  private readonly names: TarNames;
  private readonly reading: Reading;
  private need!: Run;
  private held!: Buffer;
  private heldSize = 0;
  private position = 0;

  constructor(nameEncoding: string | undefined) {
    this.names = new TarNames(nameEncoding, (entry) => checkEntryCount(this.entries.push(entry)));
    const listener = {
      entry: (entry: StoredEntry, names: StoredNames) => this.names.add(entry, names),
      fault: (fault: Fault) => this.report(fault),
    };
    this.reading = new TarParser(listener).parse();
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
    while (this.wanted < this.position) {
      const start = this.wanted - offset;
      const part = bytes.subarray(start, start + this.need.length - this.heldSize);
      this.held.set(part, this.heldSize);
      this.heldSize += part.length;
      if (this.heldSize === this.need.length) this.expect(this.reading.next(this.held));
    }
  }

  end(size = this.position): void {
    while (!this.done) this.expect(this.reading.next(this.held.subarray(0, this.heldSize)));
    const last = this.entries.at(-1);
    if (!last) return;
    const dataEnd = last.dataOffset + last.dataSize;
    // A tar that ends right after its data has only left out the padding.
    if (size > dataEnd && size < padded(dataEnd)) {
      const message = `The tar ends early, in the padding after ${entryLabel(last.path)}`;
      this.report({ kind: 'truncated', offset: size, length: 0, message });
    }
    if (size < dataEnd) this.report(cutEntry('tar', last, size));
  }

  private expect(next: IteratorResult<Run, void>): void {
    this.done = next.done === true;
    this.names.reach(next.done ? Infinity : next.value.offset + next.value.length);
    if (next.done) return;
    this.need = next.value;
    this.held = Buffer.allocUnsafe(next.value.length);
    this.heldSize = 0;
  }

  private report(fault: Fault): void {
    if (this.problems.length < maxListedProblems) this.problems.push(toProblem(fault, null, fault.offset));
  }
}
