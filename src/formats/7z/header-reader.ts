/** Reads the numbers and lists of which a 7z's header is made. */

/** The header is not as the format has it. The message says how. */
export class BadHeader extends Error {}

/** The ids that lead the parts of a header. */
export const id = {
  end: 0,
  header: 1,
  archiveProperties: 2,
  additionalStreams: 3,
  mainStreams: 4,
  files: 5,
  packInfo: 6,
  blockInfo: 7,
  contentInfo: 8,
  size: 9,
  crc: 10,
  blocks: 11,
  outputSizes: 12,
  contentCounts: 13,
  noContent: 14,
  emptyFile: 15,
  deletion: 16,
  name: 17,
  mtime: 20,
  attributes: 21,
  encodedHeader: 23,
} as const;

export class HeaderReader {
  private at = 0;

  constructor(private readonly bytes: Buffer) {}

  take(length: number): Buffer {
    if (length > this.bytes.length - this.at) throw new BadHeader('it ends early');
    return this.bytes.subarray(this.at, (this.at += length));
  }

  rest(): Buffer {
    return this.take(this.bytes.length - this.at);
  }

  byte(): number {
    if (this.at >= this.bytes.length) throw new BadHeader('it ends early');
    return this.bytes[this.at++];
  }

  /** The first byte's leading ones count the bytes that follow, and its other bits are the highest. */
  number(): number {
    const first = this.byte();
    const count = Math.min(Math.clz32(~first << 24), 8);
    let value = (first & (0x7f >> count)) * 256 ** count;
    for (let index = 0; index < count; index++) value += this.byte() * 256 ** index;
    if (!Number.isSafeInteger(value)) throw new BadHeader('a number is too large');
    return value;
  }

  /** Reads how many there are of something that takes at least a bit each, so that no list outgrows the header. */
  count(max = 8 * this.bytes.length): number {
    const count = this.number();
    if (count > max) throw new BadHeader('a count is too large');
    return count;
  }

  /** Passes over an id if it comes next. */
  has(wanted: number): boolean {
    const isNext = this.bytes[this.at] === wanted;
    this.at += Number(isNext);
    return isNext;
  }

  expect(wanted: number): void {
    if (this.byte() !== wanted) throw new BadHeader('its parts are not in order');
  }

  bits(count: number): boolean[] {
    const bytes = this.take(Math.ceil(count / 8));
    return Array.from({ length: count }, (_, at) => (bytes[at >> 3] & (0x80 >> (at & 7))) !== 0);
  }

  /** Reads which of some items have a value. */
  defined(count: number): boolean[] {
    return this.byte() === 0 ? this.bits(count) : Array<boolean>(count).fill(true);
  }

  crcs(count: number): (number | undefined)[] {
    return this.defined(count).map((isDefined) => (isDefined ? this.take(4).readUInt32LE() : undefined));
  }

  /** The format lets a list lie elsewhere in the file, which no program does. */
  expectInline(): void {
    if (this.byte() !== 0) throw new BadHeader('a list lies outside it');
  }
}
