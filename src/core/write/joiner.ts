import { noBytes } from '../../base/bytes/byte-source';
import type { Splicer } from '../../base/bytes/splicer';
import type { Event } from '../decode/step';

/** Follows the passes over some inputs, and says which of their bytes make the output. */
export interface Joiner {
  readonly wantsEdges: boolean;
  /** How many members the output has. */
  readonly memberCount: number;
  take(event: Event, splicer: Splicer): void;
  /** Is told that the pass has reached `offset`. Returns the first offset that may still be copied. */
  reach(offset: number, splicer: Splicer): number;
  /** The last bytes of the output. */
  finish(): Uint8Array;
}

/** Copies members byte for byte, and nothing between them. */
export class MemberCopier implements Joiner {
  readonly wantsEdges = false;
  memberCount = 0;

  /** The first byte of the current member that has not been copied. Undefined between members. */
  private next: number | undefined;

  take(event: Event, splicer: Splicer): void {
    if (event.type === 'member') this.next = event.start.compressedOffset;
    if (event.type !== 'member-end') return;
    this.reach(event.facts.offset + event.facts.compressedSize, splicer);
    this.next = undefined;
    this.memberCount++;
  }

  reach(offset: number, splicer: Splicer): number {
    if (this.next === undefined || offset <= this.next) return this.next ?? offset;
    splicer.copy(this.next, offset);
    return (this.next = offset);
  }

  finish(): Uint8Array {
    return noBytes;
  }
}
