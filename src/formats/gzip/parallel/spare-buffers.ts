/**
 * Fresh memory costs more in page faults than copying into it does, so buffers are reused, also by later passes. They are
 * held weakly, so that those which lie idle are collected.
 */
export class SpareBuffers {
  private readonly idle: WeakRef<ArrayBuffer>[] = [];

  /** Gives `size` bytes at the start of a buffer, with whatever they held before. */
  take(size: number): Uint8Array<ArrayBuffer> {
    const spare = this.idle.pop()?.deref();
    const buffer = spare && spare.byteLength >= size ? spare : new ArrayBuffer(Math.ceil(size * 1.25));
    return new Uint8Array(buffer, 0, size);
  }

  put(buffer: ArrayBuffer): void {
    this.idle.push(new WeakRef(buffer));
  }
}
