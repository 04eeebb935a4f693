import { blankHeader } from '../../base/header';
import { maxOutputSize } from '../../codecs/deflate/inflater';
import { Lz4Kernel, maxInputSize } from '../../codecs/lz4/kernel';
import * as faults from '../../core/decode/faults';
import { type Gap, MemberDecoder } from '../../core/decode/member-decoder';
import { packState, unpackState } from '../../core/decode/saved-state';
import type { Steps } from '../../core/decode/step';
import { type DataFrame, findFrame, maxHeaderSize, measureHeader, parseHeader, startsFrame } from './frame';

/** A block's size and both checksums each take a word. */
const wordSize = 4;
const storedFlag = 2 ** 31;

/** Whether a frame's header lies in the last literals of a block, and no block or end mark follows that block. */
function endsInFrame(bytes: Buffer, length: number, { frame, blockSize }: DataFrame): boolean {
  if (frame === 'legacy' || bytes.length < length + wordSize) return false;
  if (bytes.readUInt32LE(length) % storedFlag <= blockSize) return false;
  const index = findFrame(bytes, Math.max(length - 4096, 0));
  return index >= 0 && index < length;
}

/** Reads an lz4 file from any block, through any damage. Each frame is a member. */
export class Lz4Decoder extends MemberDecoder {
  *steps(): Steps {
    const { resume } = this.start;
    if (resume) {
      const { fields, bytes } = unpackState(resume.history);
      yield* this.readData(fields as DataFrame, bytes);
      yield this.endMember();
    }
    for (;;) {
      const offset = this.compressedOffset;
      if (startsFrame(yield* this.load(offset, wordSize))) yield* this.readFrame();
      else if (!(yield* this.crossGap('lz4', yield* this.nextFrame(offset)))) return;
    }
  }

  private *readFrame(): Steps {
    const { window, compressedOffset: offset } = this;
    let size = measureHeader(this.bytesAt(offset, maxHeaderSize));
    while (size === 'incomplete' && !window.atEnd) {
      yield* this.load(offset, window.end - offset + 1);
      size = measureHeader(this.bytesAt(offset, maxHeaderSize));
    }
    const details = typeof size === 'number' ? parseHeader(this.bytesAt(offset, size)) : undefined;
    yield this.startMember(() => (details ? { ...blankHeader, details } : null));
    if (typeof size === 'string') {
      const fault =
        size === 'incomplete' ? undefined : faults.unreadable('bad-header', this.label(), offset, size);
      yield* this.giveUp(fault, offset + 1, offset + 7);
    } else {
      this.compressedOffset += size;
      if (details?.frame !== 'skippable') yield* this.readData(details as DataFrame);
      else if (!(yield* this.skipTo(this.compressedOffset + details.size))) yield* this.giveUp();
    }
    yield this.endMember();
  }

  private *readData(frame: DataFrame, saved?: Uint8Array): Steps {
    const { member, options } = this;
    const kernel = new Lz4Kernel(frame.blockSize);
    try {
      if (saved) kernel.restore(saved);
      else if (options.dictionary) kernel.setWindow(options.dictionary);
      for (let isFirst = true; ; isFirst = false) {
        const offset = this.compressedOffset;
        const bytes = yield* this.load(offset, wordSize);
        const word = bytes.length === wordSize ? bytes.readUInt32LE() : undefined;
        if (frame.frame === 'legacy' && (yield* this.endsLegacyFrame(bytes, maxInputSize(frame.blockSize))))
          return;
        if (word === undefined) return yield* this.giveUp();
        if (word === 0) break;
        if (!isFirst && this.wantsRestartPoint) yield this.restartPoint(packState(frame, kernel.save()));
        if (!(yield* this.readBlock(frame, kernel, word))) return;
      }
      this.compressedOffset += wordSize;
      if (frame.contentChecksum) yield* this.readChecksum(kernel.checksum);
      else if (frame.blockChecksums) member.trailer = { checksum: 0, size: null };
      if (frame.contentSize !== null && frame.contentSize !== member.size)
        yield this.fail(faults.lengthMismatch(this.label(), member.offset, frame.contentSize, member.size));
    } finally {
      kernel.release();
    }
  }

  /** A legacy frame ends at whatever cannot be a block. The build of Linux ends a file with the size of its content. */
  private *endsLegacyFrame(bytes: Buffer, maxSize: number): Steps<boolean> {
    if (bytes.length < wordSize) return bytes.length === 0;
    const word = bytes.readUInt32LE();
    const isSize =
      word > 0 &&
      word === this.member.size &&
      (yield* this.load(this.compressedOffset, wordSize + 1)).length === wordSize;
    if (isSize) this.compressedOffset += wordSize;
    return isSize || word === 0 || word > maxSize;
  }

  /** Returns whether the frame goes on. */
  private *readBlock(frame: DataFrame, kernel: Lz4Kernel, word: number): Steps<boolean> {
    const { compressedOffset: offset } = this;
    const [start, size, isStored] = [offset + wordSize, word % storedFlag, word >= storedFlag];
    const corrupt = (at: number, cause: string): faults.Fault => faults.badData(this.label(), at, cause);
    if (size > (frame.frame === 'legacy' ? maxInputSize(frame.blockSize) : frame.blockSize)) {
      yield* this.giveUp(corrupt(offset, 'a block is too long'), offset, start);
      return false;
    }
    const length = size + (frame.blockChecksums ? wordSize : 0);
    const loaded = yield* this.load(start, length + maxHeaderSize, offset);
    const bytes = loaded.subarray(0, length);
    let block = kernel.decode(bytes.subarray(0, size), isStored);
    const isWhole = bytes.length === length && block.stop === 'done';
    const sums =
      isWhole && frame.blockChecksums ? [bytes.readUInt32LE(size), kernel.hashOfData(size, isStored)] : [];

    // If another frame was appended to a cut one, its bytes must not be decoded as this block's.
    const isSound =
      isWhole && sums[0] === sums[1] && (sums.length > 0 || !endsInFrame(loaded, length, frame));
    // A file that is stored in a cut block is content, though.
    const isNested = isStored && bytes.length < length;
    const cutAt = isSound || isNested ? undefined : yield* this.findAppended(offset, start + length);
    if (cutAt !== undefined)
      block = kernel.decode(this.bytesAt(start, Math.min(Math.max(cutAt - start, 0), size)), isStored);
    const { content, stop, consumed } = block;
    kernel.accept(content, { isLinked: frame.linked, hashes: frame.contentChecksum });
    this.compressedOffset = cutAt ?? start + bytes.length;
    if (content.length === 0) yield { type: 'busy' };
    for (let at = 0; at < content.length; at += maxOutputSize)
      yield this.content(content.subarray(at, at + maxOutputSize));

    if (stop !== 'done' && stop !== 'cut')
      yield* this.giveUp(this.explain(frame, corrupt(start + consumed - 1, stop)), start + consumed);
    else if (cutAt !== undefined || bytes.length < length) yield* this.giveUp();
    else if (stop === 'cut') yield* this.giveUp(corrupt(start + size - 1, 'a block ends badly'));
    else {
      if (sums[0] !== sums[1])
        yield this.fail(
          faults.checksumMismatch('Block checksum', this.label(), start + size, sums[0], sums[1]),
        );
      return true;
    }
    return false;
  }

  private *findAppended(from: number, to: number): Steps<number | undefined> {
    const index = findFrame(yield* this.load(from, to - from + maxHeaderSize), 0);
    return index >= 0 && from + index < to ? from + index : undefined;
  }

  /** A frame need not name its dictionary, so a bad match at its start may be the only sign of one. */
  private explain({ dictionaryId }: DataFrame, fault: faults.Fault): faults.Fault {
    const { member, options } = this;
    if (options.dictionary || member.size > 64 * 1024 || !fault.message.includes('too far back'))
      return fault;
    if (dictionaryId !== null)
      return faults.needsDictionary(this.label(), member.offset, dictionaryId, undefined, String);
    return { ...fault, message: `${fault.message.slice(0, -1)}, so it may need a dictionary)` };
  }

  private *readChecksum(computed: number): Steps {
    const { member, compressedOffset: offset } = this;
    member.checksum = computed;
    const bytes = yield* this.load(offset, wordSize);
    const stored = bytes.length === wordSize ? bytes.readUInt32LE() : undefined;
    // What looks like a wrong checksum may be the start of the next frame.
    const next = stored === computed ? -1 : findFrame(yield* this.load(offset, wordSize + maxHeaderSize), 0);
    const length = Math.min(bytes.length, next < 0 ? wordSize : next);
    this.compressedOffset += length;
    if (stored === undefined || length < wordSize)
      yield this.fail(faults.missingTrailer(this.label(), offset, length, wordSize));
    else yield* this.checkTrailer('Checksum', offset, stored);
  }

  /** Ends a member at the next frame. Without a fault, or when that frame starts before `reached`, the member was cut. */
  private *giveUp(fault?: faults.Fault, from = this.compressedOffset, reached = 0): Steps {
    const { end, foundMember } = yield* this.nextFrame(from);
    this.compressedOffset = end;
    const wasCut = !fault || (foundMember && end < reached);
    yield this.fail(
      wasCut ? faults.truncated(this.label(), end, !foundMember) : { ...fault, length: end - fault.offset },
    );
  }

  private nextFrame(from: number): Steps<Gap> {
    return this.search(from, maxHeaderSize, findFrame);
  }
}
