import { asBuffer } from './byte-source';
import type { Feed } from './feed';
import { changedInput } from './held-block';
import { ReadWindow } from './read-window';
import type { Write } from './sink';

const outputSize = 256 * 1024;

/** A part is either a range of the input, whose first byte keeps only the bits in `mask`, or new bytes. */
type Part = { start: number; end: number; mask: number } | Uint8Array;

/** The calls that build a spliced output, which both `Splicer` and `SplicedSource` offer. */
export type Splicing = Pick<Splicer, 'size' | 'copy' | 'insert' | 'drain'>;

/**
 * Copies ranges of an input, in order, with new bytes between them. `copy` and `insert` only queue a part and
 * `drain` writes the queue, so that a million tiny parts cost a few reads and writes.
 */
export class Splicer {
  /** How many bytes it has written. */
  size = 0;

  private parts: Part[] = [];
  private window: ReadWindow;
  private readonly output = Buffer.allocUnsafeSlow(outputSize);

  constructor(
    feed: Feed,
    private readonly write: Write,
    private readonly signal?: AbortSignal,
  ) {
    this.window = new ReadWindow(feed, 0, false);
  }

  copy(start: number, end: number, mask = 0xff): void {
    const last = this.parts.at(-1);
    if (last && 'end' in last && last.end === start && mask === 0xff) last.end = end;
    else if (start < end) this.parts.push({ start, end, mask });
  }

  insert(bytes: Uint8Array): void {
    this.parts.push(bytes);
  }

  /** Writes the queued parts. `onCopied` is told the input offset that has been reached. */
  async drain(onCopied?: (offset: number) => void): Promise<void> {
    const { output } = this;
    let filled = 0;
    const send = async (bytes: Uint8Array): Promise<void> => {
      await this.write(bytes);
      this.size += bytes.length;
      filled = 0;
    };
    for (const part of this.parts.splice(0)) {
      if (part instanceof Uint8Array) {
        if (filled + part.length > outputSize) await send(output.subarray(0, filled));
        if (part.length > outputSize) await send(part);
        else filled += asBuffer(part).copy(output, filled);
        continue;
      }
      for (let at = part.start; at < part.end;) {
        if (at < this.window.start || at >= this.window.end) {
          await this.load(at);
          onCopied?.(at);
        }
        if (filled === outputSize) await send(output);
        const { bytes, start, end } = this.window;
        const count = bytes.copy(output, filled, at - start, Math.min(part.end, end) - start);
        if (at === part.start) output[filled] &= part.mask;
        filled += count;
        at += count;
      }
    }
    await send(output.subarray(0, filled));
  }

  private async load(offset: number): Promise<void> {
    this.signal?.throwIfAborted();
    if (offset !== this.window.end) this.window = this.window.fork(offset);
    await this.window.load(offset);
    if (this.window.end === offset) throw changedInput();
  }
}
