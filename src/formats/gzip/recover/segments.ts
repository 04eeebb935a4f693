/**
 * Finds the segments, or parts, of a damaged deflate stream that still decode.
 *
 * A flush ends with a marker of four bytes. After a full flush nothing refers to earlier content, so decoding can
 * start there afresh. A marker proves nothing, since a sync flush writes the same one, so each is tried first. A
 * trial never reads past the next marker, which keeps the work linear.
 */
import type { ByteSource } from '../../../base/bytes/byte-source';
import { changedInput, HeldBlock } from '../../../base/bytes/held-block';
import type { Engine, TaskOptions } from '../../../base/options';
import { updateCrc } from '../../../codecs/checksums/byte-sums';
import { createInflater } from '../../../codecs/deflate/engine';
import { type Inflater, maxOutputSize } from '../../../codecs/deflate/inflater';
import { flushMarker } from '../../../codecs/deflate/splice';
import { edgeOf } from '../../../core/decode/step';
import { nextTurn } from '../../../platform/timers';

/** A trial passes once this many compressed bytes decode. Random bytes fail within a few dozen. */
const trialSize = 512;
/** This many bytes are enough if the data stops sooner. */
const convincingSize = 32;
/** Noting an edge costs a copy of the window, so it is done once in this much content. */
const edgeSpacing = 64 * 1024;
const callsPerTurn = 32;

/** The bit position between two blocks. */
export interface Edge {
  offset: number;
  /** How many low bits of the byte at `offset` belong to the block before. */
  bitCount: number;
  /** How much content the segment has before the edge. */
  size: number;
  window?: Uint8Array;
}

export interface Segment {
  start: number;
  end: number;
  /** Whether it ends with the stream's last block. */
  isFinal: boolean;
  size: number;
  crc: number;
  /** The data before this edge consists of whole blocks, none of which is the stream's last. */
  lastEdge: Edge;
}

export class SegmentReader {
  private readonly body: HeldBlock;
  private readonly ahead: HeldBlock;
  private readonly inflater: Inflater;
  private readonly trialInflater: Inflater;
  private calls = 0;

  constructor(
    private readonly source: ByteSource,
    engine: Engine | undefined,
    private readonly options: TaskOptions,
  ) {
    this.body = new HeldBlock(source);
    this.ahead = new HeldBlock(source);
    this.inflater = createInflater(engine);
    this.trialInflater = createInflater(engine);
  }

  /** Decodes up to an error, or up to a full flush that is not at a block's end, which shows damage. */
  async read(start: number, limit: number): Promise<Segment> {
    const { inflater } = this;
    const lastEdge = { offset: start, bitCount: 0, size: 0 };
    const segment: Segment = { start, end: start, isFinal: false, size: 0, crc: 0, lastEdge };
    let barrier = await this.markerEnd(start, limit);
    let blockEnd = start;
    let sizeAtBlockEnd = 0;
    inflater.reset();
    for (;;) {
      const bytes = await this.body.read(segment.end, barrier);
      const stop = inflater.inflate(bytes, 0, bytes.length, maxOutputSize, true);
      segment.end += inflater.position;
      segment.size += inflater.output.length;
      segment.crc = updateCrc(inflater.output, segment.crc);
      if (stop === 'error' && segment.size === sizeAtBlockEnd) return { ...segment, end: blockEnd };
      if (stop === 'end' || stop === 'error') return { ...segment, isFinal: stop === 'end' };
      if (stop === 'block') {
        blockEnd = segment.end;
        sizeAtBlockEnd = segment.size;
        if (segment.size - segment.lastEdge.size >= edgeSpacing)
          segment.lastEdge = { ...edgeOf(inflater, blockEnd), size: segment.size, window: inflater.window() };
      } else if (stop === 'input' && segment.end === barrier) {
        const missedMarker = blockEnd !== barrier && !inflater.inStoredBlock;
        if (barrier === limit || (missedMarker && (await this.resumesAt(barrier, limit)))) return segment;
        barrier = await this.markerEnd(barrier, limit);
      }
      await this.pause(segment.end);
    }
  }

  /** Yields a segment's content after an edge. Each chunk is valid until the next. */
  async *contentFrom(edge: Edge, { end, size }: Segment): AsyncGenerator<Uint8Array, void> {
    const { inflater } = this;
    inflater.reset(edge.window, edge.bitCount);
    for (let position = edge.offset, done = edge.size; done < size; done += inflater.output.length) {
      const bytes = await this.body.read(position, end);
      inflater.inflate(bytes, 0, bytes.length, Math.min(maxOutputSize, size - done), false);
      if (inflater.position + inflater.output.length === 0) throw changedInput();
      position += inflater.position;
      if (inflater.output.length > 0) yield inflater.output;
      await this.pause(position);
    }
  }

  /** The end of the first marker from `from` on after which the data decodes by itself. */
  async nextFullFlush(from: number, limit: number): Promise<number | undefined> {
    for (let at = await this.markerEnd(from, limit); at < limit; at = await this.markerEnd(at, limit)) {
      if (await this.resumesAt(at, limit)) return at;
    }
    return undefined;
  }

  release(): void {
    this.inflater.release();
    this.trialInflater.release();
  }

  /** The end of the next flush marker, or `limit` if there is none. */
  private async markerEnd(from: number, limit: number): Promise<number> {
    for (let at = from; limit - at >= flushMarker.length;) {
      const bytes = await this.ahead.read(at, limit);
      const found = bytes.indexOf(flushMarker);
      await this.pause(from);
      if (found !== -1) return at + found + flushMarker.length;
      at += bytes.length - flushMarker.length + 1;
    }
    return limit;
  }

  private async resumesAt(start: number, limit: number): Promise<boolean> {
    const { trialInflater: inflater } = this;
    const bytes = await this.ahead.read(start, Math.min(limit, start + trialSize));
    const marker = bytes.indexOf(flushMarker);
    const end = marker === -1 ? bytes.length : marker + flushMarker.length;
    inflater.reset();
    for (let position = 0, size = 0; ;) {
      const stop = inflater.inflate(bytes, position, end, maxOutputSize, true);
      position = inflater.position;
      size += inflater.output.length;
      if (stop === 'error') return false;
      if (stop === 'more' || (stop === 'block' && position < end)) continue;
      const endsWell = stop === 'block' ? marker !== -1 : stop === 'end' && start + position + 8 === limit;
      return size > 0 && (endsWell || position >= convincingSize);
    }
  }

  private async pause(offset: number): Promise<void> {
    if (++this.calls % callsPerTurn !== 0) return;
    await nextTurn();
    this.options.signal?.throwIfAborted();
    this.options.onProgress?.({ done: offset, total: this.source.size });
  }
}
