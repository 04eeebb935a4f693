import { counted, grouped } from '../../base/display';
import { checkEntryCount } from '../../base/entry';
import type { Problem } from '../../base/problem';
import { entryLabel, type Fault, leading, toProblem } from '../../core/decode/faults';
import { maxListedProblems } from '../../core/decode/report';
import { blockSize, type Run } from './header';
import { TarNames } from './names';
import { type Reading, type StoredEntry, type StoredNames, TarParser } from './parser';

/** Finds a tar's entries in bytes that are pushed to it in order. Offsets in its problems are those of the tar. */
export class TarScanner {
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

  /** The next offset that matters. A reader that can jump goes on from there. */
  get wanted(): number {
    return this.need.offset + this.heldSize;
  }

  /** Whether entries have been passed that are not listed yet, because the code page of their names is in doubt. */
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
    if (size > dataEnd && size < Math.ceil(dataEnd / blockSize) * blockSize) {
      const message = `The tar ends early, in the padding after ${entryLabel(last.path)}`;
      this.report({ kind: 'truncated', offset: size, length: 0, message });
    }
    if (size < dataEnd) this.report(cutEntry(last, size));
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

/** @param size That of the tar. */
export function cutEntry({ path, dataOffset, dataSize }: StoredEntry, size: number): Fault {
  const amount = `${grouped(Math.max(0, size - dataOffset))} of its ${counted(dataSize, 'byte')}`;
  const message = `${leading(entryLabel(path))} ends early: the tar has only ${amount}`;
  return { kind: 'truncated', offset: size, length: 0, message, entry: path };
}
