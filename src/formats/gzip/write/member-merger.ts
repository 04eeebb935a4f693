/**
 * Makes one member of many without recompressing. No block stays marked as the last, each stream is filled up to a
 * byte boundary, and one empty last block ends them all. The CRCs are combined, not computed again.
 */
import type { Splicer } from '../../../base/bytes/splicer';
import { combineCrc } from '../../../codecs/checksums/combine-crc';
import { copyAndAlign, emptyLastBlock } from '../../../codecs/deflate/splice';
import type { Event } from '../../../core/decode/step';
import type { Joiner } from '../../../core/write/joiner';
import { encodeHeader, encodeTrailer } from './header-writer';

export class MemberMerger implements Joiner {
  readonly wantsEdges = true;
  memberCount = 0;

  private crc = 0;
  private size = 0;
  /** The first byte of the current body that has not been copied, and a mask of the bits to keep in it. */
  private next: { offset: number; mask: number } | undefined;

  take(event: Event, splicer: Splicer): void {
    if (event.type === 'member' && this.memberCount === 0) {
      this.memberCount = 1;
      // The extra field is dropped, since it describes its own member: BGZF's holds that member's size.
      splicer.insert(encodeHeader({ ...event.header(), extra: null }));
    } else if (event.type === 'edge') {
      const { offset, bitCount, isEnd } = event;
      this.copyUpTo(offset, splicer);
      // The shortest block has ten bits, so no byte holds two edges.
      this.next = isEnd ? undefined : { offset, mask: 0xff & ~(1 << bitCount) };
      if (isEnd) copyAndAlign(splicer, offset, bitCount);
    } else if (event.type === 'member-end') {
      this.crc = combineCrc(this.crc, event.facts.checksum, event.facts.size);
      this.size += event.facts.size;
    }
  }

  /** Copying stays 8 bytes behind, since the last bytes that the inflater took may still hold an edge. */
  reach(offset: number, splicer: Splicer): number {
    this.copyUpTo(offset - 8, splicer);
    return this.next?.offset ?? offset;
  }

  finish(): Uint8Array {
    return Buffer.concat([emptyLastBlock, encodeTrailer(this.crc, this.size)]);
  }

  private copyUpTo(offset: number, splicer: Splicer): void {
    if (!this.next || offset <= this.next.offset) return;
    splicer.copy(this.next.offset, offset, this.next.mask);
    this.next = { offset, mask: 0xff };
  }
}
