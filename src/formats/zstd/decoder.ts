import { asBuffer, isZeros } from '../../base/bytes/byte-source';
import type { Feed } from '../../base/bytes/feed';
import { formatSize } from '../../base/display';
import { blankHeader } from '../../base/header';
import {
  blockFault,
  blockHeaderSize,
  blockLimit,
  checksumSize,
  type DataFrame,
  dictionaryIdOf,
  findFrame,
  frameMagic,
  maxFrameHeaderSize,
  maxWindowSize,
  measureFrameHeader,
  parseBlockHeader,
  parseFrameHeader,
  reachOf,
  startsFrame,
} from '../../codecs/zstd/frame';
import { FrameKernel } from '../../codecs/zstd/frame-kernel';
import * as faults from '../../core/decode/faults';
import { type Gap, innerSetup, MemberDecoder } from '../../core/decode/member-decoder';
import { loadMore, type Steps } from '../../core/decode/step';
import { holeFault, minZeroRun } from '../../core/decode/zero-runs';
import { findAppendedFrame } from './cut-block';
import { pointSpacing, restoreFrame, saveFrame } from './restart-points';
import { dictionaryFrameMagic, readWarcDictionary } from './warc-dictionary';

/** Reads a zstd file (RFC 8878) from any frame or restart point, through any damage. Each frame is a member. */
export class ZstdDecoder extends MemberDecoder {
  private kernel!: FrameKernel;
  /** The dictionary that the file carries. Undefined until it has been looked for. */
  private warcDictionary: Buffer | null | undefined;

  *steps(): Steps {
    const { window } = this;
    this.kernel = new FrameKernel();
    try {
      const { resume } = this.start;
      if (resume) {
        yield* this.readToFrameEnd(restoreFrame(this.kernel, resume.history));
        yield this.endMember();
      }
      for (;;) {
        const offset = this.compressedOffset;
        while (!window.reaches(offset + frameMagic.length)) yield loadMore(window, offset);
        if (startsFrame(window.bytes, offset - window.start)) yield* this.readFrame();
        else if (!(yield* this.crossGap('zstd', yield* this.nextFrame(offset)))) return;
      }
    } finally {
      this.kernel.release();
    }
  }

  private *readFrame(): Steps {
    const { window, compressedOffset: offset } = this;
    let size = measureFrameHeader(window.bytes, offset - window.start, window.bytes.length);
    while (size === 'incomplete' && !window.atEnd) {
      yield loadMore(window, offset);
      size = measureFrameHeader(window.bytes, offset - window.start, window.bytes.length);
    }
    if (typeof size !== 'number') {
      yield this.startMember(() => null);
      const cause = 'its header sets a reserved bit';
      yield* this.giveUp(
        size === 'flags' ? faults.unreadable('bad-header', this.label(), offset, cause) : undefined,
        offset + 1,
      );
    } else {
      const zstd = parseFrameHeader(this.bytesAt(offset, size));
      yield this.startMember(() => ({ ...blankHeader, zstd }));
      this.compressedOffset += size;
      // A pipe cannot go back for the dictionary, so it is read on the way.
      if (zstd.skippable && zstd.magic === dictionaryFrameMagic && offset === 0)
        yield* this.loadWarcDictionary();
      if (!zstd.skippable) yield* this.readData(zstd);
      else if (!(yield* this.skipTo(this.compressedOffset + zstd.size))) yield* this.giveUp();
    }
    yield this.endMember();
  }

  private *readData(frame: DataFrame): Steps {
    const reach = reachOf(frame);
    const dictionary = yield* this.dictionaryFor(frame);
    const refusal = this.refuse(frame, reach, dictionary);
    if (refusal) {
      yield this.fail(refusal);
      if (yield* this.readBlocks(frame, false))
        yield* this.skipTo(this.compressedOffset + (frame.checksum ? checksumSize : 0));
    } else {
      this.kernel.startFrame(reach, dictionary);
      yield* this.readToFrameEnd(frame);
    }
  }

  /** Decodes the blocks that the kernel is ready for, and checks the frame. */
  private *readToFrameEnd(frame: DataFrame): Steps {
    const { member } = this;
    if (!(yield* this.readBlocks(frame, true))) return;
    if (frame.checksum) yield* this.readChecksum();
    if (frame.contentSize !== null && frame.contentSize !== member.size)
      yield this.fail(faults.lengthMismatch(this.label(), member.offset, frame.contentSize, member.size));
  }

  /** The file's own dictionary serves only frames that name it, as others may have been appended later. */
  private *dictionaryFor({ dictionaryId }: DataFrame): Steps<Uint8Array | undefined> {
    const { dictionary } = this.options;
    if (dictionaryId === null || (dictionary && dictionaryIdOf(asBuffer(dictionary)) === dictionaryId))
      return dictionary;
    if (this.warcDictionary === undefined && this.start.compressedOffset > 0)
      yield* this.loadWarcDictionary();
    return this.warcDictionary && dictionaryIdOf(this.warcDictionary) === dictionaryId
      ? this.warcDictionary
      : dictionary;
  }

  private *loadWarcDictionary(): Steps {
    const decode = (feed: Feed): ZstdDecoder => new ZstdDecoder(innerSetup(feed, {}));
    this.warcDictionary = (yield* readWarcDictionary(this.window.feed, decode)) ?? null;
  }

  private refuse(
    { dictionaryId, windowSize }: DataFrame,
    reach: number,
    dictionary: Uint8Array | undefined,
  ): faults.Fault | undefined {
    const { offset } = this.member;
    if (reach > maxWindowSize) {
      const cause = `its window of ${formatSize(windowSize)} is larger than the limit of ${formatSize(maxWindowSize)}`;
      return faults.unreadable('window-too-large', this.label(), offset, cause);
    }
    const given = dictionary && dictionaryIdOf(asBuffer(dictionary));
    if (dictionaryId === null || given === dictionaryId) return undefined;
    return faults.needsDictionary(this.label(), offset, dictionaryId, given, String);
  }

  /** Returns whether the last block was reached. */
  private *readBlocks(frame: DataFrame, decodes: boolean): Steps<boolean> {
    const { window, kernel, member } = this;
    const maxSize = blockLimit(frame);
    const spacing = pointSpacing(frame);
    let pointDueAt = member.size + spacing;
    let canRestart = false;
    for (let isLast = false; !isLast;) {
      const offset = this.compressedOffset;
      const start = offset + blockHeaderSize;
      while (!window.reaches(start)) yield loadMore(window, offset);
      if (start > window.end) return yield* this.giveUp();
      const block = parseBlockHeader(window.bytes, offset - window.start);
      const illegal = blockFault(block, maxSize);
      if (illegal) return yield* this.giveUp(faults.badData(this.label(), offset, illegal), offset, start);

      const end = start + block.bodySize;
      // With a point before the file's last block, an index covers nearly all of a long frame.
      const endsFile = block.isLast && end + checksumSize >= (window.feed.size ?? Infinity);
      const isDue = member.size >= (endsFile ? spacing : pointDueAt);
      if (canRestart && isDue && kernel.canSave && this.wantsRestartPoint) {
        pointDueAt = member.size + spacing;
        yield this.restartPoint(saveFrame(kernel, frame));
      }

      while (!window.reaches(end)) yield loadMore(window, offset);
      const isCut = end > window.end;
      if (isCut) {
        const appended = findAppendedFrame(block, this.bytesAt(offset, end - offset));
        if (appended !== -1) return yield* this.giveUp(undefined, offset + appended);
        // The part of a cut raw block that is present still counts as content.
        if (block.type !== 'raw') return yield* this.giveUp(undefined, window.end);
      }
      const mayStartHole =
        block.type === 'raw' && !block.isLast && window.bytes[end - 1 - window.start] === 0;
      const zerosStart = mayStartHole ? yield* this.findHole(offset, end) : undefined;
      if (zerosStart !== undefined) {
        if (decodes && zerosStart > start) yield this.content(this.bytesAt(start, zerosStart - start));
        return yield* this.endAtHole(zerosStart);
      }
      const content = decodes
        ? kernel.decode(block, this.bytesAt(start, block.bodySize), maxSize, frame.checksum)
        : undefined;
      if (typeof content === 'string')
        return yield* this.giveUp(faults.badData(this.label(), offset, this.explain(content)), offset, end);
      this.compressedOffset = Math.min(end, window.end);
      yield content?.length ? this.content(content) : { type: 'busy' };
      if (isCut) return yield* this.giveUp();
      isLast = block.isLast;
      // A block that may start a hole was judged by the bytes after it, which can change while an index stays valid.
      canRestart = decodes && !mayStartHole;
    }
    return true;
  }

  /**
   * Finds where the zeros start that a crash left in a raw block. Zeros are also the header of an empty raw
   * block, but no compressor writes several of those in a row.
   */
  private *findHole(offset: number, end: number): Steps<number | undefined> {
    const { window } = this;
    while (!window.reaches(end + minZeroRun)) yield loadMore(window, offset);
    const after = this.bytesAt(end, minZeroRun);
    if (after.length < minZeroRun || !isZeros(after)) return undefined;
    return offset + this.bytesAt(offset, end - offset).findLastIndex(Boolean) + 1;
  }

  private *endAtHole(start: number): Steps<false> {
    const { end, foundMember } = yield* this.nextFrame(start);
    this.compressedOffset = end;
    yield this.fail(holeFault(this.label(), { start, end, follower: foundMember ? 'member' : 'end' }));
    return false;
  }

  /** Adds a hint to an error. A frame need not name its dictionary, so a bad match may be the only sign. */
  private explain(cause: string): string {
    const mayNeed = this.member.size === 0 && !this.options.dictionary && cause.includes('too far back');
    return mayNeed ? `${cause}, so it may need a dictionary` : cause;
  }

  private *readChecksum(): Steps {
    const { window, member, compressedOffset: offset } = this;
    member.checksum = this.kernel.checksum;
    while (!window.reaches(offset + checksumSize)) yield loadMore(window, offset);
    const bytes = this.bytesAt(offset, checksumSize);
    const stored = bytes.length === checksumSize ? bytes.readUInt32LE() : undefined;
    let { length } = bytes;
    if (stored !== member.checksum) {
      // What looks like a wrong checksum may be the start of the next frame.
      const reach = checksumSize + frameMagic.length - 1;
      while (!window.reaches(offset + reach)) yield loadMore(window, offset);
      const next = this.bytesAt(offset, reach).indexOf(frameMagic);
      if (next !== -1) length = next;
    }
    this.compressedOffset += length;
    if (stored === undefined || length < checksumSize)
      yield this.fail(faults.missingTrailer(this.label(), offset, length, checksumSize));
    else yield* this.checkTrailer('Checksum', offset, stored);
  }

  /**
   * Ends a member that cannot be decoded further, at the next frame. Without a fault, or when that frame
   * starts before `blockEnd`, the member was cut.
   */
  private *giveUp(fault?: faults.Fault, from = this.compressedOffset, blockEnd = 0): Steps<false> {
    const { end, foundMember } = yield* this.nextFrame(from);
    this.compressedOffset = end;
    const wasCut = !fault || (foundMember && end < blockEnd);
    yield this.fail(
      wasCut ? faults.truncated(this.label(), end, !foundMember) : { ...fault, length: end - fault.offset },
    );
    return false;
  }

  private nextFrame(from: number): Steps<Gap> {
    return this.search(from, maxFrameHeaderSize + blockHeaderSize, findFrame);
  }
}
