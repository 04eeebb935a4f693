import { blankHeader, type HeaderSyntax } from '../../base/header';
import { LzwKernel, maxGroupSize } from '../../codecs/lzw/kernel';
import * as faults from '../../core/decode/faults';
import { MemberDecoder } from '../../core/decode/member-decoder';
import type { Steps } from '../../core/decode/step';

const headerSize = 3;

export type CompressHeader = {
  /** The width to which codes grow. */
  maxBits: number;
  /** Whether the table of codes may be cleared, which `compress` calls block mode. */
  hasClearCode: boolean;
};

function detailsOf(flags: number): CompressHeader | undefined {
  const maxBits = flags & 0x7f;
  return maxBits >= 9 && maxBits <= 16 ? { maxBits, hasClearCode: flags >= 0x80 } : undefined;
}

export const compressHeaders: HeaderSyntax = {
  measure(bytes, start, end) {
    if (start + headerSize > end) return 'incomplete';
    return detailsOf(bytes[start + 2]) ? headerSize : 'flags';
  },
  parse: (bytes) => ({ ...blankHeader, details: detailsOf(bytes[2]) }),
};

/** Reads a `.Z` file, which is one member with no end mark and no checksum. A restart point follows each clear code. */
export class CompressDecoder extends MemberDecoder {
  *steps(): Steps {
    const { resume } = this.start;
    const flags = resume ? resume.history[0] : (yield* this.load(0, headerSize)).at(2);
    const details = flags === undefined ? undefined : detailsOf(flags);
    if (!resume) yield this.startMember(() => (details ? { ...blankHeader, details } : null));
    if (flags === undefined) {
      yield* this.failToEnd(faults.truncated(this.label(), this.window.end, true));
    } else if (!details) {
      yield* this.failToEnd(
        faults.unreadable('bad-header', this.label(), 0, 'its codes are not of 9 to 16 bits'),
      );
    } else {
      if (!resume) this.compressedOffset = headerSize;
      yield* this.readCodes(details, Uint8Array.of(flags));
    }
    yield this.endMember();
  }

  private *readCodes({ maxBits, hasClearCode }: CompressHeader, state: Uint8Array): Steps {
    const { window } = this;
    const kernel = new LzwKernel(maxBits, hasClearCode);
    try {
      while ((yield* this.load(this.compressedOffset, maxGroupSize)).length > 0) {
        const { stop, content, consumed } = kernel.decode(
          this.bytesAt(this.compressedOffset, Infinity),
          window.atEnd,
        );
        const offset = (this.compressedOffset += consumed);
        yield content.length > 0 ? this.content(content) : { type: 'busy' };
        if (stop === 'cut') yield this.fail(faults.truncated(this.label(), offset, true));
        if (stop === 'invalid code') return yield* this.failToEnd(faults.badData(this.label(), offset, stop));
        // The group of a clear code at the end of the file may be incomplete.
        if (stop === 'cleared' && offset < window.end && this.wantsRestartPoint)
          yield this.restartPoint(state);
      }
    } finally {
      kernel.release();
    }
  }
}
