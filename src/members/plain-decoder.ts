import { maxOutputSize } from '../deflate/inflater';
import type { Feed } from '../io/feed';
import { ReadWindow } from '../io/read-window';
import {
  type Decoder,
  fileStart,
  loadMore,
  newMember,
  type Place,
  type Steps,
  type WantsBlock,
} from './step';

/** Bytes that are not compressed, as one member. So lines, search and the viewer need no second kind of input. */
export class PlainDecoder implements Decoder {
  compressedOffset: number;

  constructor(
    private readonly feed: Feed,
    private readonly start: Place,
    private readonly wantsBlock: WantsBlock,
  ) {
    this.compressedOffset = start.compressedOffset;
  }

  *steps(): Steps {
    const window = new ReadWindow(this.feed, this.compressedOffset);
    if (!this.start.inside) yield { type: 'member', start: fileStart, header: () => null };
    for (;;) {
      const from = this.compressedOffset;
      while (!window.reaches(from + 1)) yield loadMore(window, from);
      if (from >= window.end) break;
      const size = Math.min(window.end, from + maxOutputSize);
      this.compressedOffset = size;
      yield { type: 'content', bytes: window.bytes.subarray(from - window.start, size - window.start) };
      if (!this.wantsBlock(size, size)) continue;
      const inside = {
        offset: 0,
        size,
        crc32: 0,
        status: 'ok',
        skipBits: 0,
        window: new Uint8Array(0),
      } as const;
      yield { type: 'block', place: { member: 1, compressedOffset: size, contentOffset: size, inside } };
    }
    const size = this.compressedOffset;
    yield { type: 'member-end', facts: { ...newMember(1, 0, 0), size, compressedSize: size } };
  }
}
