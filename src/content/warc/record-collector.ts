import type { Event } from '../../core/decode/step';
import { maxHeadSize, parseRecord, type WarcRecord } from './record';

/** Keeps the start of the member that a pass is in, so that memory does not depend on the size of a record. */
export class RecordCollector {
  private readonly start = Buffer.allocUnsafe(maxHeadSize);
  private size = 0;

  /** Whether more content would tell nothing new. */
  get isFull(): boolean {
    return this.size === maxHeadSize;
  }

  take(event: Event): void {
    if (event.type === 'member') this.size = 0;
    if (event.type !== 'content' || this.isFull) return;
    const part = event.bytes.subarray(0, maxHeadSize - this.size);
    this.start.set(part, this.size);
    this.size += part.length;
  }

  record(memberSize: number): WarcRecord | undefined {
    return parseRecord(this.start.subarray(0, this.size), memberSize);
  }
}
