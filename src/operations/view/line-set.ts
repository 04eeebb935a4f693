const linesPerChunk = 32 * 1024;

/** A set of line numbers. It takes a bit for each line, but only in the parts of a file where it has any. */
export class LineSet {
  private readonly bits = new Map<number, Uint8Array>();

  has(line: number): boolean {
    const bit = line % linesPerChunk;
    return ((this.bits.get(Math.floor(line / linesPerChunk))?.[bit >> 3] ?? 0) & (1 << (bit & 7))) !== 0;
  }

  set(line: number, isIn: boolean): void {
    const [index, bit] = [Math.floor(line / linesPerChunk), line % linesPerChunk];
    let chunk = this.bits.get(index);
    if (!chunk) this.bits.set(index, (chunk = new Uint8Array(linesPerChunk / 8)));
    if (isIn) chunk[bit >> 3] |= 1 << (bit & 7);
    else chunk[bit >> 3] &= ~(1 << (bit & 7));
  }
}
