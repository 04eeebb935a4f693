import { isZeros, noBytes } from '../../base/bytes/byte-source';
import type { Feed } from '../../base/bytes/feed';
import { ReadWindow } from '../../base/bytes/read-window';
import type { Format } from '../../base/format';
import type { Header } from '../../base/header';
import type { ReaderOptions } from '../../base/options';
import { type BodyInflater, type Inflater, maxOutputSize } from '../../codecs/deflate/inflater';
import * as faults from './faults';
import { checkMemberNumber } from './member-table';
import type { BodyCheck, Sum } from './run-ahead';
import {
  type Decoder,
  fileStart,
  loadMore,
  type MemberFacts,
  newMember,
  type RestartPoint,
  restartPointAtBlock,
  restartPointIn,
  type Step,
  type Steps,
  type WantsBlock,
} from './step';
import type { AheadSetup } from './work-ahead';
import { holeFault, minZeroRun, ZeroRuns } from './zero-runs';

/** What any decoder is made from. */
export interface DecoderSetup {
  feed: Feed;
  start: RestartPoint;
  wantsBlock: WantsBlock;
  /** Asks for `edge` steps instead of `block` steps. Only a format that can merge members gives them. */
  wantsEdges?: boolean;
  options: ReaderOptions;
  /** Set if threads may decode blocks ahead of this decoder. */
  ahead?: AheadSetup;
}

/** The setup of a decoder that another decoder runs inside itself, from the start and with no index. */
export function innerSetup(feed: Feed, options: ReaderOptions): DecoderSetup {
  return { feed, start: fileStart, wantsBlock: () => false, options };
}

/** The bytes that a search for the next member skipped. They end at a member or at the end of the file. */
export interface Gap {
  end: number;
  foundMember: boolean;
  allZeros: boolean;
}

/** The steps that all decoders share: counting members and content, reporting problems, and crossing gaps. */
export abstract class MemberDecoder implements Decoder {
  compressedOffset: number;

  protected window: ReadWindow;
  protected readonly start: RestartPoint;
  protected readonly options: ReaderOptions;
  /** The member being read. Before the first, it is an empty one that ends where the first starts. */
  protected member: MemberFacts;
  private readonly wantsBlock: WantsBlock;
  protected readonly zeroRuns = new ZeroRuns();

  constructor({ feed, start, wantsBlock, options }: DecoderSetup) {
    this.start = start;
    this.options = options;
    this.wantsBlock = wantsBlock;
    this.compressedOffset = start.compressedOffset;
    this.window = new ReadWindow(feed, start.compressedOffset);
    const { resume } = start;
    this.member = resume
      ? {
          ...newMember(start.member, resume.offset, start.contentOffset - resume.size),
          size: resume.size,
          checksum: resume.checksum,
          status: resume.status,
        }
      : newMember(start.member - 1, start.compressedOffset, start.contentOffset);
  }

  abstract steps(): Steps;

  protected startMember(header: () => Header | null): Step {
    const { member: previous, compressedOffset } = this;
    const { number, contentOffset } = (this.member = newMember(
      previous.number + 1,
      compressedOffset,
      previous.contentOffset + previous.size,
    ));
    checkMemberNumber(number);
    return { type: 'member', start: { member: number, compressedOffset, contentOffset }, header };
  }

  protected endMember(): Step {
    this.member.compressedSize = this.compressedOffset - this.member.offset;
    return { type: 'member-end', facts: this.member };
  }

  protected content(bytes: Uint8Array, sum?: Sum): Step {
    const { member } = this;
    if (sum) member.checksum = sum(bytes, member.checksum);
    member.size += bytes.length;
    return { type: 'content', bytes };
  }

  /** Stands in for content that a thread has decoded and checked. */
  protected tally(size: number, lineEnds: number): Step {
    this.member.size += size;
    return { type: 'tally', size, lineEnds };
  }

  /** Loads a range of the file, and gives as much of it as the file has. */
  protected *load(offset: number, length: number, keepFrom = offset): Steps<Buffer> {
    while (!this.window.reaches(offset + length)) yield loadMore(this.window, keepFrom);
    return this.bytesAt(offset, length);
  }

  /** The bytes of a range of the file, or as many of them as the window has loaded. */
  protected bytesAt(offset: number, length: number): Buffer {
    const { bytes, start } = this.window;
    return bytes.subarray(offset - start, offset - start + length);
  }

  /** Yields an uncompressed body as content, up to `end` or the end of the file. */
  protected *copyBody(end: number, sum?: Sum): Steps {
    const { window } = this;
    while (this.compressedOffset < end) {
      const from = this.compressedOffset;
      while (!window.reaches(from + 1)) yield loadMore(window, from);
      if (from >= window.end) return;
      this.compressedOffset = Math.min(window.end, end, from + maxOutputSize);
      yield this.content(this.bytesAt(from, this.compressedOffset - from), sum);
      if (this.wantsRestartPoint) yield this.restartPoint(noBytes);
    }
  }

  protected get wantsRestartPoint(): boolean {
    return this.wantsRestartPointAfter(0);
  }

  /** Whether a restart point would be wanted after `size` more bytes of content. */
  protected wantsRestartPointAfter(size: number): boolean {
    return this.wantsBlock(this.member.contentOffset + this.member.size + size, this.compressedOffset);
  }

  /** Reports a restart point here. A decoder that starts from it finds `history` in `start.resume`. */
  protected restartPoint(history: Uint8Array, skipBits = 0): Step {
    return { type: 'block', point: restartPointIn(this.member, this.compressedOffset, history, skipBits) };
  }

  /** Inflates a deflate body that must end by `end`. Returns a fault if it does not end properly. */
  protected *inflateBody(
    inflater: BodyInflater,
    end: number,
    check: BodyCheck,
  ): Steps<faults.Fault | undefined> {
    const { window, member, zeroRuns } = this;
    // Judging a run of zeros takes a copy of the inflater, which the one for Deflate64 cannot give.
    const clonable = 'clone' in inflater ? (inflater as Inflater) : undefined;
    zeroRuns.reset();
    while (!window.reaches(this.compressedOffset + 1)) yield loadMore(window, this.compressedOffset);
    for (;;) {
      const { bytes, start } = window;
      const loaded = Math.max(Math.min(window.end, end), this.compressedOffset);
      const limit = clonable ? zeroRuns.limit(window, this.compressedOffset, loaded) : loaded;
      const atBlock = this.wantsRestartPoint;
      const stop = inflater.inflate(
        bytes,
        this.compressedOffset - start,
        limit - start,
        maxOutputSize,
        atBlock,
      );
      const position = (this.compressedOffset = start + inflater.position);
      if (inflater.output.length > 0) yield this.content(inflater.output, check.sum);
      else if (stop !== 'end') yield { type: 'busy' };

      if (stop === 'end') return undefined;
      if (stop === 'error') return faults.badData(this.label(), position - 1, inflater.error);
      if (clonable && stop === 'block')
        yield { type: 'block', point: restartPointAtBlock(member, clonable, position) };
      if (stop !== 'input') continue;
      if (clonable && position < loaded && window.reaches(position + minZeroRun)) {
        const body = { inflater: clonable, compressedOffset: position, checksum: member.checksum, check };
        const hole = yield* zeroRuns.judge(window, body, end);
        if (hole) return holeFault(this.label(), hole);
        continue;
      }
      if (position >= end) return faults.badData(this.label(), position, 'it goes on past its stated size');
      if (window.atEnd) return faults.truncated(this.label(), position, true);
      yield loadMore(window, position);
    }
  }

  /** Skips to an offset without decoding. Returns whether the file is that long. */
  protected *skipTo(offset: number): Steps<boolean> {
    const { window } = this;
    while (!window.reaches(offset)) {
      yield loadMore(window, window.end);
      yield { type: 'busy' };
    }
    this.compressedOffset = Math.min(offset, window.end);
    return offset <= window.end;
  }

  /**
   * Looks for the next member.
   * @param find Gives a member's index in some bytes, or -1. It may miss one in the last `reach` bytes.
   */
  protected *search(from: number, reach = 0, find?: (bytes: Buffer, start: number) => number): Steps<Gap> {
    const { window } = this;
    let allZeros = true;
    for (let offset = from; ;) {
      const at = find?.(window.bytes, offset - window.start) ?? -1;
      if (at !== -1) return { end: window.start + at, foundMember: true, allZeros: false };
      allZeros &&= isZeros(window.bytes.subarray(offset - window.start));
      if (window.atEnd) return { end: window.end, foundMember: false, allZeros };
      offset = this.compressedOffset = Math.max(offset, window.end - reach);
      yield loadMore(window, offset);
      yield { type: 'busy' };
    }
  }

  /** Reports the bytes after a member that are not a member. Returns whether another member follows. */
  protected *crossGap(format: Format, { end, foundMember, allZeros }: Gap): Steps<boolean> {
    const { member } = this;
    const offset = member.offset + member.compressedSize;
    this.compressedOffset = end;
    if (foundMember)
      yield this.problem(faults.strayBytes(format, offset, end - offset, member.number + 1), null);
    else if (end > offset && allZeros) yield { type: 'padding', length: end - offset };
    else if (end > offset) yield this.problem(faults.trailingBytes(format, offset, end - offset), null);
    return foundMember;
  }

  protected *checkTrailer(name: string, offset: number, stored: number): Steps {
    const { member } = this;
    member.trailer = { checksum: stored, size: null };
    if (stored !== member.checksum)
      yield this.fail(faults.checksumMismatch(name, this.label(), offset, stored, member.checksum));
  }

  /** Reports an error after which nothing more can be read. */
  protected *failToEnd(fault: faults.Fault): Steps {
    yield* this.skipTo(Infinity);
    yield this.fail({ ...fault, length: this.compressedOffset - fault.offset });
  }

  /** Reports an error in the current member. */
  protected fail(fault: faults.Fault): Step {
    if (this.member.status === 'ok') this.member.status = fault.kind;
    return this.problem(fault, this.member.number);
  }

  protected problem(fault: faults.Fault, member: number | null): Step {
    const contentOffset = this.member.contentOffset + this.member.size;
    return { type: 'problem', problem: faults.toProblem(fault, member, contentOffset) };
  }

  protected label(): string {
    return faults.memberLabel(this.member.number);
  }
}
