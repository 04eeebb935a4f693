import { blankHeader, type HeaderSyntax } from '../../base/header';
import * as faults from '../../core/decode/faults';
import { MemberDecoder } from '../../core/decode/member-decoder';
import { type Steps, waitFor } from '../../core/decode/step';
import { BrotliStream } from '../../platform/brotli';

/**
 * The decoder gives its content only when its window is full or its input runs out, and none after an error. So it is given
 * the input in pieces of this size, which is the most whose content an error can cost.
 */
const pieceSize = 16 * 1024;

export type BrotliHeader = { windowSize: number };

/** Reads the window's size from the first bits (RFC 7932, 9.1). One value that the RFC forbids stands for a large window. */
function windowBits(first: number, second: number): number {
  const [short, long] = [(first >> 1) & 7, (first >> 4) & 7];
  if ((first & 1) === 0) return 16;
  if (short > 0) return 17 + short;
  return long === 0 ? 17 : long === 1 ? second & 0x3f : 8 + long;
}

export const brotliHeaders: HeaderSyntax = {
  measure: (_bytes, start, end) => (start < end ? Math.min(end - start, 2) : 'incomplete'),
  parse: (bytes) => ({
    ...blankHeader,
    details: { windowSize: 2 ** windowBits(bytes[0], bytes[1]) } satisfies BrotliHeader,
  }),
};

/** Reads a brotli file, which is one member with no checksum and no restart point. */
export class BrotliDecoder extends MemberDecoder {
  *steps(): Steps {
    const first = yield* this.load(0, 2);
    const header = first.length > 0 ? brotliHeaders.parse(first) : null;
    yield this.startMember(() => header);
    const stream = new BrotliStream();
    try {
      yield* this.readBody(stream);
    } finally {
      stream.close();
    }
    yield this.endMember();
    yield* this.crossGap('brotli', yield* this.search(this.compressedOffset));
  }

  private *readBody(stream: BrotliStream): Steps {
    for (let [given, isFinished] = [0, false]; ;) {
      const step = yield* waitFor(() => stream.next());
      this.compressedOffset = stream.consumed;
      if (step === 'end') return;
      if (step instanceof Uint8Array) yield this.content(step);
      else if (step !== 'input')
        return yield* this.failToEnd(faults.badData(this.label(), stream.consumed, step.error));
      else if (isFinished) return yield* this.failToEnd(faults.truncated(this.label(), given, true));
      else {
        const piece = yield* this.load(given, pieceSize);
        given += piece.length;
        if ((isFinished = piece.length === 0)) stream.finish();
        else stream.write(piece);
      }
    }
  }
}
