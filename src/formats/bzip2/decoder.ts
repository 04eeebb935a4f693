import { noBytes } from '../../base/bytes/byte-source';
import {
  type BlockError,
  decodeBlock,
  type DecodedBlock,
  expandText,
  maxInputSize,
} from '../../codecs/bzip2/kernel';
import * as faults from '../../core/decode/faults';
import { type DecoderSetup, MemberDecoder } from '../../core/decode/member-decoder';
import { mayRunAhead } from '../../core/decode/run-ahead';
import type { Steps } from '../../core/decode/step';
import type { WorkAhead } from '../../core/decode/work-ahead';
import { blocksAhead } from './ahead';
import {
  bitsAt,
  bzip2Headers,
  findMark,
  headerSize,
  markAt,
  markBits,
  markSize,
  nextMark,
  startsStream,
} from './marks';

const crcBits = 32;

/** Reads a bzip2 file from any block, through any damage. Each stream is a member. */
export class Bzip2Decoder extends MemberDecoder {
  /** The position of the next mark, in bits. */
  private bit = 0;
  /** How much input was decoded in vain, in the hope that a mark was there by chance. */
  private wastedSize = 0;
  private readonly ahead: WorkAhead<DecodedBlock> | undefined;

  constructor(setup: DecoderSetup) {
    super(setup);
    this.ahead = setup.ahead && blocksAhead(setup.ahead);
  }

  *steps(): Steps {
    const { resume } = this.start;
    if (resume) yield* this.readBlocks(8 * this.compressedOffset + resume.skipBits);
    for (;;) {
      const offset = this.compressedOffset;
      const bytes = yield* this.load(offset, headerSize);
      if (startsStream(bytes)) {
        const header = bytes.length === headerSize ? bzip2Headers.parse(bytes) : null;
        yield this.startMember(() => header);
        yield* this.readBlocks(8 * (offset + bytes.length));
      } else if (
        !(yield* this.crossGap('bzip2', yield* this.search(offset, headerSize + markSize, findStream)))
      ) {
        return;
      }
    }
  }

  private *readBlocks(first: number): Steps {
    this.bit = first;
    for (let goesOn = true; goesOn;) {
      const [offset, skipBits] = [Math.floor(this.bit / 8), this.bit % 8];
      this.compressedOffset = offset;
      const bytes = yield* this.load(offset, Math.ceil((skipBits + markBits) / 8));
      const mark = markAt(bytes, skipBits);
      if (mark === 'block' && this.bit > first && this.wantsRestartPoint)
        yield this.restartPoint(noBytes, skipBits);
      if (mark === 'block') goesOn = yield* this.readBlock();
      else if (mark === 'end') goesOn = yield* this.readEnd();
      else {
        const isCut = 8 * bytes.length < skipBits + markBits;
        goesOn = yield* this.recover(
          isCut ? undefined : faults.badData(this.label(), offset, 'no block starts there'),
          this.bit,
          this.bit + markBits,
        );
      }
    }
    yield this.endMember();
  }

  /** Returns whether the stream goes on. */
  private *readBlock(): Steps<boolean> {
    const { member, compressedOffset: offset } = this;
    const start = this.bit + markBits;
    const block = (this.ahead && (yield* this.ahead.take(this.bit))) ?? (yield* this.decode());
    const end = start + block.bitCount;
    if ('error' in block) {
      const { error } = block;
      const cause = 'a block is randomised, as only programs before 2000 wrote it. Try bzip2';
      if (error === 'randomised')
        return yield* this.recover(
          faults.unreadable('unsupported-method', this.label(), offset, cause),
          start,
          0,
        );
      return yield* this.recover(
        error === 'cut' ? undefined : faults.badData(this.label(), Math.floor(end / 8), error),
        start,
        end,
      );
    }
    if (block.text.length < block.textSize) yield this.tally(block.contentSize, block.lineEnds);
    else for (const bytes of expandText(block.text)) yield this.content(bytes);
    member.checksum = (((member.checksum << 1) | (member.checksum >>> 31)) ^ block.crc) >>> 0;
    if (block.crc !== block.storedCrc)
      yield this.fail(
        faults.checksumMismatch('Block CRC', this.label(), Math.floor(start / 8), block.storedCrc, block.crc),
      );
    this.bit = end;
    yield* this.skipTo(Math.floor(end / 8));
    return true;
  }

  /** A block ends by the next mark. Decoding on past that would invent content, unless the block's CRC then holds. */
  private *decode(): Steps<DecodedBlock | BlockError> {
    const { window, compressedOffset: offset, bit } = this;
    const upTo = (end: number): DecodedBlock | BlockError =>
      decodeBlock({
        bytes: this.bytesAt(offset, end - offset),
        firstBit: (bit % 8) + markBits,
        wantsText: true,
      });
    const next = yield* nextMark(window, bit + markBits, [offset, offset + maxInputSize]);
    const block = upTo(next === undefined ? window.end : Math.ceil(next / 8));
    if (next === undefined || bit + markBits + block.bitCount <= next) return block;
    const cut = { error: 'cut', bitCount: next - bit - markBits } as const;
    if (!mayRunAhead(this.wastedSize, offset)) return cut;
    yield { type: 'busy' };
    const { length } = yield* this.load(offset, maxInputSize);
    const longer = upTo(offset + length);
    if ('crc' in longer && longer.crc === longer.storedCrc) return longer;
    this.wastedSize += length;
    return cut;
  }

  private *readEnd(): Steps<false> {
    const { member } = this;
    const start = this.bit + markBits;
    const [offset, end] = [Math.floor(start / 8), Math.ceil((start + crcBits) / 8)];
    const stored = bitsAt(yield* this.load(offset, end - offset), start % 8, crcBits);
    let size = end - offset;
    if (stored !== member.checksum) {
      // What looks like a wrong CRC may be the start of the next stream.
      const bytes = yield* this.load(offset, size + headerSize + markSize);
      const next = findStream(bytes, 0);
      size = Math.min(size, next < 0 ? bytes.length : next);
    }
    this.compressedOffset = offset + size;
    if (stored === undefined || offset + size < end)
      yield this.fail(faults.missingTrailer(this.label(), offset, size, end - offset));
    // A damaged block has been reported, and spoils the combined CRC too.
    else if (member.status === 'ok') yield* this.checkTrailer('CRC-32', offset, stored);
    else member.trailer = { checksum: stored, size: null };
    return false;
  }

  /**
   * Reports a fault, and moves to the next mark. Without a fault, or if another stream starts before the bit `reached`, the
   * member was cut.
   * @returns Whether the stream goes on.
   */
  private *recover(fault: faults.Fault | undefined, fromBit: number, reached: number): Steps<boolean> {
    const { window } = this;
    const next = yield* nextMark(window, fromBit);
    const stream =
      next !== undefined && followsHeader(window.bytes, next - 8 * window.start) ? next / 8 - headerSize : -1;
    const isStream = stream > this.member.offset && stream >= this.compressedOffset;
    const end = (this.compressedOffset = isStream
      ? stream
      : next === undefined
        ? window.end
        : Math.floor(next / 8));
    const goesOn = next !== undefined && !isStream;
    const found = fault ?? (goesOn ? faults.badData(this.label(), end, 'a block ends early') : undefined);
    const wasCut = !found || (isStream && 8 * end < reached);
    yield this.fail(
      wasCut
        ? faults.truncated(this.label(), end, !isStream)
        : { ...found, length: Math.max(end - found.offset, 0) },
    );
    this.bit = next ?? 0;
    return goesOn;
  }
}

function followsHeader(bytes: Buffer, bit: number): boolean {
  return bit % 8 === 0 && bit >= 8 * headerSize && startsStream(bytes.subarray(bit / 8 - headerSize));
}

/** Gives the index of the first header that has a mark after it, or -1. */
function findStream(bytes: Buffer, from: number): number {
  let bit = findMark(bytes, 8 * (from + headerSize));
  while (bit >= 0 && !followsHeader(bytes, bit)) bit = findMark(bytes, bit + 1);
  return bit < 0 ? -1 : bit / 8 - headerSize;
}
