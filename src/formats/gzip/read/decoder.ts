import { countPassing } from '../../../base/bisect';
import { readHead } from '../../../base/bytes/feed';
import type { Header } from '../../../base/header';
import { updateCrc } from '../../../codecs/checksums/byte-sums';
import { createInflater } from '../../../codecs/deflate/engine';
import { type Inflater, maxOutputSize } from '../../../codecs/deflate/inflater';
import * as faults from '../../../core/decode/faults';
import { HeaderReader } from '../../../core/decode/header-reader';
import { type DecoderSetup, MemberDecoder } from '../../../core/decode/member-decoder';
import type { BodyCheck } from '../../../core/decode/run-ahead';
import {
  edgeOf,
  loadMore,
  type RestartPoint,
  restartPointAtBlock,
  type ResumeState,
  type Steps,
  waitFor,
} from '../../../core/decode/step';
import { holeFault, minZeroRun, ZeroRuns } from '../../../core/decode/zero-runs';
import { Boundaries } from './boundaries';
import { candidateSize, findCandidate, startsWithMagic } from './candidate';
import { badHeader, emptyFile, headerCrcMismatch, missingBgzfEnd } from './faults';
import { fixedHeaderSize, flags, gzipHeaders, measureHeader, parseHeader, trailerSize } from './header';
import { blameTextTransfer } from './text-transfer';

const check: BodyCheck = {
  sum: updateCrc,
  storedSize: 4,
  passes: (crc, trailer) => trailer.readUInt32LE(0) === crc,
};

/**
 * Reads a gzip file (RFC 1952) forwards from any restart point, through any damage. Scans and reads both use
 * it, so they cannot disagree about the content.
 */
export class GzipDecoder extends MemberDecoder {
  private readonly wantsEdges: boolean;
  private readonly boundaries: Boundaries;
  protected override readonly zeroRuns = new ZeroRuns((bytes) => findCandidate(bytes, 0, true) === 0);
  private inflater!: Inflater;

  /** A copy of the member's header, kept raw because few headers are ever asked for. */
  private headerBytes = Buffer.allocUnsafe(256);
  private hasHeader = false;
  private resumedHeader: Header | null = null;
  /** The next candidate header, or the window's end. The inflater is never given a byte beyond it. */
  private barrier = 0;
  private head: Buffer | undefined;
  private skippedTo: ResumeState | undefined;

  constructor(setup: DecoderSetup) {
    super(setup);
    this.wantsEdges = setup.wantsEdges === true;
    this.boundaries = new Boundaries(this.window, setup.options.engine);
  }

  *steps(): Steps {
    const { window } = this;
    this.inflater = createInflater(this.options.engine);
    try {
      if (this.start.resume) yield* this.resumeMember(this.start.resume);
      for (;;) {
        const offset = this.compressedOffset;
        while (!window.reaches(offset + 2)) yield loadMore(window, offset);
        if (startsWithMagic(window.bytes, offset - window.start)) yield* this.readMember();
        else if (!(yield* this.crossToNextMember())) return;
      }
    } finally {
      this.inflater.release();
      this.boundaries.release();
    }
  }

  /**
   * Goes on from a later block of the current member. It may be called only just after a `block` step. The bytes
   * between must have been decoded elsewhere, and must hold no candidate header and no run of zeros.
   */
  skipToBlock({ compressedOffset, resume }: RestartPoint): void {
    this.compressedOffset = compressedOffset;
    this.skippedTo = resume;
  }

  private readonly header = (): Header | null =>
    this.hasHeader ? parseHeader(this.headerBytes) : this.resumedHeader;

  private *resumeMember(resume: ResumeState): Steps {
    const { window, start } = this;
    const { offset } = resume;
    const range = { offset, compressedSize: start.compressedOffset - offset };
    this.resumedHeader = yield* waitFor(() => new HeaderReader(window.feed, gzipHeaders).read(range));
    yield* this.enterBlock(resume);
    if (yield* this.readBody()) yield* this.readTrailer();
    yield this.endMember();
  }

  /** Prepares to decode from the block at `compressedOffset`. */
  private *enterBlock({ skipBits, history, size, checksum }: ResumeState): Steps {
    const { window, compressedOffset } = this;
    Object.assign(this.member, { size, checksum });
    this.skippedTo = undefined;
    this.inflater.reset(history, skipBits);
    window.skipTo(compressedOffset);
    while (!window.reaches(compressedOffset + 1)) yield loadMore(window, compressedOffset);
    this.barrier = this.boundaries.next(compressedOffset + Math.sign(skipBits));
  }

  private *readMember(): Steps {
    const { window, compressedOffset: offset } = this;
    const started = this.startMember(this.header);
    this.hasHeader = false;
    this.resumedHeader = null;
    this.inflater.reset();

    let size = measureHeader(window.bytes, offset - window.start, window.bytes.length);
    while (size === 'incomplete' && !window.atEnd) {
      yield loadMore(window, offset);
      size = measureHeader(window.bytes, offset - window.start, window.bytes.length);
    }
    let cut: number | undefined;
    if (typeof size === 'number') {
      this.compressedOffset = offset + size;
      this.barrier = this.boundaries.next(offset + 1);
      if (this.barrier < this.compressedOffset) cut = yield* this.findCutInHeader();
      if (cut === undefined) this.keepHeader(offset - window.start, size);
    }
    yield started;

    if (typeof size !== 'number') {
      yield* this.skipBadHeader(size);
    } else if (cut !== undefined) {
      yield* this.endEarly(cut);
    } else {
      if (this.headerBytes[3] & flags.headerCrc) yield* this.checkHeaderCrc();
      if (yield* this.readBody()) yield* this.readTrailer();
    }
    yield this.endMember();
  }

  private keepHeader(start: number, size: number): void {
    if (size > this.headerBytes.length) this.headerBytes = Buffer.allocUnsafeSlow(size);
    const { headerBytes, window } = this;
    for (let index = 0; index < size; index++) headerBytes[index] = window.bytes[start + index];
    this.hasHeader = true;
  }

  /** Finds a member that starts inside this header, as happens when a writer dies while writing one. */
  private *findCutInHeader(): Steps<number | undefined> {
    const { window, boundaries, member, compressedOffset } = this;
    while (!window.reaches(compressedOffset + candidateSize)) yield loadMore(window, member.offset);
    const body = { inflater: this.inflater, compressedOffset, checksum: 0, check };
    for (let at = boundaries.next(member.offset + 1); at < compressedOffset; at = boundaries.next(at + 1)) {
      if (yield* boundaries.cutsMember(at, body, member.offset)) return at;
    }
    this.barrier = boundaries.next(compressedOffset);
    return undefined;
  }

  private *skipBadHeader(cause: Exclude<ReturnType<typeof measureHeader>, number>): Steps {
    const { window } = this;
    const { offset } = this.member;
    const fault =
      cause !== 'incomplete' &&
      badHeader(this.label(), offset, cause, window.bytes.subarray(offset - window.start));
    const { end, foundMember } = yield* this.boundaries.search(offset + 1);
    this.compressedOffset = end;
    const wasCut = !fault || (foundMember && end < offset + fixedHeaderSize);
    yield* this.failNamingCause(
      wasCut ? faults.truncated(this.label(), end, !foundMember) : { ...fault, length: end - offset },
    );
  }

  private *checkHeaderCrc(): Steps {
    const crc = this.header()?.headerCrc;
    if (!crc || crc.stored === crc.computed) return;
    yield* this.failNamingCause(
      headerCrcMismatch(this.label(), this.compressedOffset - 2, crc.stored, crc.computed),
    );
  }

  /** Returns whether the body came to its proper end. */
  private *readBody(): Steps<boolean> {
    const { window, boundaries, inflater, member, wantsEdges, zeroRuns } = this;
    zeroRuns.reset();

    if (wantsEdges) yield { type: 'edge', offset: this.compressedOffset, bitCount: 0, isEnd: false };
    for (;;) {
      if (this.skippedTo) yield* this.enterBlock(this.skippedTo);
      const from = this.compressedOffset - window.start;
      const room = wantsEdges ? 0 : this.roomBeforeRestartPoint();
      const limit = zeroRuns.limit(window, this.compressedOffset, this.barrier);
      const stop = inflater.inflate(
        window.bytes,
        from,
        limit - window.start,
        room || maxOutputSize,
        room === 0,
      );
      const position = window.start + inflater.position;
      this.compressedOffset = position;
      if (inflater.output.length > 0) yield this.content(inflater.output, updateCrc);
      else if (stop !== 'end') yield { type: 'busy' };

      if (wantsEdges && (stop === 'block' || stop === 'end'))
        yield { type: 'edge', ...edgeOf(inflater, position), isEnd: stop === 'end' };
      else if (stop === 'block' && this.wantsRestartPoint)
        yield { type: 'block', point: restartPointAtBlock(member, inflater, position) };
      if (stop === 'end') return true;
      if (stop === 'error') {
        const fault = faults.badData(this.label(), position - 1, inflater.error);
        this.compressedOffset = (yield* boundaries.search(this.barrier)).end;
        yield* this.failNamingCause({ ...fault, length: this.compressedOffset - fault.offset });
        return false;
      }
      if (stop !== 'input') continue;

      // The inflater stands at zeros, or at the barrier: the end of the window, the end of the file, or a candidate.
      const isAtZeros = position < this.barrier;
      if (!window.reaches(position + (isAtZeros ? minZeroRun : candidateSize))) {
        yield loadMore(window, position);
        this.barrier = boundaries.next(position);
        continue;
      }
      const body = { inflater, compressedOffset: position, checksum: member.checksum, check };
      if (isAtZeros) {
        const hole = yield* zeroRuns.judge(window, body);
        if (!hole) continue;
        yield* this.endEarly(position, holeFault(this.label(), hole), hole.end);
        return false;
      }
      if (
        position === window.end ||
        (!inflater.inStoredBlock && (yield* boundaries.cutsMember(position, body, position)))
      ) {
        yield* this.endEarly(position);
        return false;
      }
      this.barrier = boundaries.next(position + 1);
    }
  }

  /**
   * How much content one call of the inflater may give without passing a block that is wanted. So a checkpoint lies at
   * the very first block from where it is due, however the input is chunked and whichever thread decodes it.
   */
  private roomBeforeRestartPoint(): number {
    if (this.wantsRestartPoint) return 0;
    if (!this.wantsRestartPointAfter(maxOutputSize)) return maxOutputSize;
    return countPassing(maxOutputSize, (size) => !this.wantsRestartPointAfter(size + 1));
  }

  /** @param nextOffset Where the next member is expected. */
  private *endEarly(
    offset: number,
    fault = faults.truncated(this.label(), offset, offset === this.window.end),
    nextOffset = offset,
  ): Steps {
    this.compressedOffset = (yield* this.boundaries.search(offset, nextOffset)).end;
    yield* this.failNamingCause({ ...fault, length: this.compressedOffset - offset });
  }

  private *readTrailer(): Steps {
    const { window, member } = this;
    const offset = this.compressedOffset;
    while (!window.reaches(offset + trailerSize)) yield loadMore(window, offset);

    const at = offset - window.start;
    const size = member.size % 2 ** 32;
    const trailer =
      offset + trailerSize <= window.end
        ? { checksum: window.bytes.readUInt32LE(at), size: window.bytes.readUInt32LE(at + 4) }
        : null;
    const passes = trailer?.checksum === member.checksum && trailer.size === size;

    // What looks like a wrong trailer may be the header of the next member.
    const next = passes ? undefined : yield* this.boundaries.firstBetween(offset, offset + trailerSize);
    if (next !== undefined || !trailer) {
      const end = next ?? window.end;
      this.compressedOffset = (yield* this.boundaries.search(end, end)).end;
      yield* this.failNamingCause(faults.missingTrailer(this.label(), offset, end - offset, trailerSize));
      return;
    }
    member.trailer = trailer;
    this.compressedOffset = offset + trailerSize;
    if (trailer.checksum !== member.checksum) {
      yield* this.failNamingCause(
        faults.checksumMismatch('CRC-32', this.label(), offset, trailer.checksum, member.checksum),
      );
    }
    if (trailer.size !== size)
      yield* this.failNamingCause(faults.lengthMismatch(this.label(), offset + 4, trailer.size, size));
  }

  /** Skips the bytes after a member that are not a member. Returns whether another member follows. */
  private *crossToNextMember(): Steps<boolean> {
    const { member, compressedOffset: offset } = this;
    const gap = yield* this.boundaries.search(offset);
    if (gap.end === 0 && !gap.foundMember) yield this.problem(emptyFile(), null);
    if (!gap.foundMember && member.status === 'ok' && member.size > 0 && this.header()?.bgzfBlockSize)
      yield this.problem(missingBgzfEnd(offset), null);
    return yield* this.crossGap('gzip', gap);
  }

  /** Reports an error in the current member, and names a transfer in text mode if the file shows signs of one. */
  private *failNamingCause(fault: faults.Fault): Steps {
    this.head ??= yield* waitFor(() => readHead(this.window.feed));
    yield this.fail(blameTextTransfer(fault, this.head));
  }

  protected override label(): string {
    return faults.memberLabel(this.member.number, this.header()?.name);
  }
}
