const pageSize = 1024 * 1024;

/** Keeps copies of the latest bytes of a stream. What it gives out is never overwritten. */
export class RecentBytes {
  private readonly pages: Buffer[] = [];
  /** The offsets in the stream of the first page and of the next byte to come. */
  private start: number;
  private end: number;

  constructor(
    offset: number,
    private readonly limit: number,
  ) {
    this.start = this.end = offset;
  }

  add(bytes: Uint8Array): void {
    for (let rest = bytes; rest.length > 0;) {
      const filled = (this.end - this.start) % pageSize;
      if (filled === 0) this.pages.push(Buffer.allocUnsafeSlow(pageSize));
      const part = rest.subarray(0, pageSize - filled);
      this.pages[this.pages.length - 1].set(part, filled);
      this.end += part.length;
      rest = rest.subarray(part.length);
    }
    for (; this.end - this.start > this.limit + pageSize; this.start += pageSize) this.pages.shift();
  }

  /** Undefined unless all of the range is kept. */
  get(offset: number, length: number): Buffer | undefined {
    if (offset < this.start || offset + length > this.end) return undefined;
    const parts: Buffer[] = [];
    for (let at = offset - this.start, left = length; left > 0;) {
      const part = this.pages[Math.floor(at / pageSize)].subarray(at % pageSize, (at % pageSize) + left);
      parts.push(part);
      at += part.length;
      left -= part.length;
    }
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }
}
