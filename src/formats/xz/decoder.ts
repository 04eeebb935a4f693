import { isZeros } from '../../base/bytes/byte-source';
import { maxOutputSize } from '../../codecs/deflate/inflater';
import * as faults from '../../core/decode/faults';
import { type DecoderSetup, MemberDecoder } from '../../core/decode/member-decoder';
import { packState, unpackState } from '../../core/decode/saved-state';
import type { Step, Steps } from '../../core/decode/step';
import type { WorkAhead } from '../../core/decode/work-ahead';
import { dictionaryRefusal, type Failure, faultOf } from '../lzma/body';
import { blocksAhead, type DecodedBlock } from './ahead';
import { blockHeaderSize, maxBlockHeaderSize, parseBlockHeader } from './block-header';
import { type Block, type BlockEnd, type BlockListener, BlockReader } from './block-reader';
import { checkMismatch, unknownCheck } from './faults';
import { findLandmark, type Landmark, landmarkAt, soundEndOf } from './landmarks';
import { readIndex } from './skim';
import {
  addRecord,
  checkName,
  edgeSize,
  findStream,
  isStreamHeader,
  parseFooter,
  startsStream,
  streamMagic,
  xzHeaders,
} from './stream';

/** What is known of the stream that is being read. */
interface Stream {
  checkType: number;
  blockCount: number;
  recordSum: number;
}

/** Reads an xz file from any restart point, through any damage. Each stream is a member. */
export class XzDecoder extends MemberDecoder {
  private stream: Stream = { checkType: 0, blockCount: 0, recordSum: 0 };
  private readonly ahead: WorkAhead<DecodedBlock> | undefined;

  private readonly listener: BlockListener = {
    content: (bytes, position) => {
      this.compressedOffset = position;
      return this.content(bytes);
    },
    edge: (position, save) => this.edge(position, save),
  };

  constructor(setup: DecoderSetup) {
    super(setup);
    const here = (): { checkType: number; contentOffset: number } => ({
      checkType: this.stream.checkType,
      contentOffset: this.member.contentOffset + this.member.size,
    });
    this.ahead = setup.ahead && blocksAhead(setup.ahead, here);
  }

  *steps(): Steps {
    const { resume } = this.start;
    if (resume) {
      const { fields, bytes } = unpackState(resume.history);
      this.stream = fields as Stream;
      yield* this.load(this.compressedOffset, 1);
      const reader =
        bytes.length > 0
          ? BlockReader.resume(this.window, this.compressedOffset, bytes, this.listener)
          : undefined;
      if (!reader || (yield* this.endBlock(reader.block, yield* reader.read()))) yield* this.readBlocks();
      yield this.endMember();
    }
    while (yield* this.reachStream()) {
      if (yield* this.readHeader()) yield* this.readBlocks();
      yield this.endMember();
    }
  }

  /** Returns whether another stream follows. Zeros between streams are padding if they come in fours. */
  private *reachStream(): Steps<boolean> {
    const offset = this.compressedOffset;
    if (startsStream(yield* this.load(offset, streamMagic.length))) return true;
    const zeros = yield* this.search(offset, 0, (bytes, from) => {
      const rest = bytes.subarray(from);
      return isZeros(rest) ? -1 : from + rest.findIndex(Boolean);
    });
    if (!zeros.foundMember) return yield* this.crossGap('xz', zeros);
    this.compressedOffset = zeros.end;
    if ((zeros.end - offset) % 4 === 0 && startsStream(yield* this.load(zeros.end, streamMagic.length)))
      return true;
    return yield* this.crossGap('xz', yield* this.search(zeros.end, edgeSize, findStream));
  }

  /** Returns whether blocks follow. */
  private *readHeader(): Steps<boolean> {
    const offset = this.compressedOffset;
    const bytes = yield* this.load(offset, edgeSize);
    const header = xzHeaders.measure(bytes, 0, bytes.length) === edgeSize ? xzHeaders.parse(bytes) : null;
    yield this.startMember(() => header);
    this.stream = { checkType: header ? bytes[7] : 0, blockCount: 0, recordSum: 0 };
    if (!header || !isStreamHeader(bytes, 0)) {
      const cause =
        bytes.length < edgeSize
          ? undefined
          : header
            ? 'its header fails its CRC'
            : 'its header sets a reserved bit';
      return yield* this.recover({ offset, cause }, offset + 1, 'bad-header');
    }
    this.compressedOffset += edgeSize;
    if (bytes[7] !== 0 && !checkName(bytes[7]))
      yield this.problem(unknownCheck(this.label(), offset, bytes[7]), this.member.number);
    return true;
  }

  private *readBlocks(): Steps {
    for (let goesOn = true; goesOn;) {
      const offset = this.compressedOffset;
      const first = (yield* this.load(offset, 1)).at(0);
      if (first === 0) {
        goesOn = yield* this.readEnd();
        continue;
      }
      const size = blockHeaderSize(first ?? 0);
      const bytes = yield* this.load(offset, size);
      const header = parseBlockHeader(bytes, 0);
      const tooLarge = header && dictionaryRefusal(header.dictionarySize, header.contentSize);
      if (!header) {
        goesOn = yield* this.recover(
          { offset, cause: bytes.length < size ? undefined : "a block's header is invalid" },
          offset,
        );
      } else if (header.refusal ?? tooLarge) {
        const kind = header.refusal ? 'unsupported-method' : 'window-too-large';
        goesOn = yield* this.recover({ offset, cause: header.refusal ?? tooLarge }, offset + size, kind);
      } else {
        const edge = this.stream.blockCount > 0 && this.edge(offset);
        if (edge) yield edge;
        const { checkType } = this.stream;
        const decoded = this.ahead && (yield* this.ahead.take(offset));
        const block = { offset, header, checkType };
        goesOn = yield* this.endBlock(
          block,
          decoded?.checkType === checkType
            ? yield* this.play(decoded)
            : yield* new BlockReader(this.window, block, this.listener).read(),
        );
      }
    }
  }

  /** Yields the steps for a block that a thread has decoded. */
  private *play({ pieces, content, end }: DecodedBlock): Steps<BlockEnd> {
    let at = 0;
    for (const { size, lineEnds, position, state } of pieces) {
      yield* this.skipTo(position);
      if (!content) yield this.tally(size, lineEnds);
      for (const pieceEnd = at + size; content && at < pieceEnd;)
        yield this.content(content.subarray(at, (at = Math.min(at + maxOutputSize, pieceEnd))));
      const edge = state && this.edge(position, () => state);
      if (edge) yield edge;
    }
    return end;
  }

  private edge(position: number, saveBlock?: () => Uint8Array): Step | undefined {
    this.compressedOffset = position;
    return this.wantsRestartPoint
      ? this.restartPoint(packState(this.stream, saveBlock && [saveBlock()]))
      : undefined;
  }

  /** Returns whether the stream goes on. */
  private *endBlock(block: Block, result: BlockEnd | Failure): Steps<boolean> {
    const { stream } = this;
    stream.blockCount++;
    if (!('end' in result)) {
      const end = result.nextChunk && (yield* soundEndOf(this.window, block, result.nextChunk));
      if (!end) return yield* this.recover(result, result.offset);
      yield* this.skipTo(end);
      yield this.fail(faultOf(this.label(), result, { end, foundMember: true }));
      return true;
    }
    this.compressedOffset = result.end;
    stream.recordSum = addRecord(stream.recordSum, result.unpaddedSize, result.contentSize);
    if (result.mismatch)
      yield this.fail(checkMismatch(this.label(), stream, result.checkOffset, result.mismatch));
    return true;
  }

  /** Reads the index and the footer. Returns whether they were none, and the stream goes on. */
  private *readEnd(): Steps<boolean> {
    const { stream, member, window, compressedOffset: offset } = this;
    const index = yield* readIndex(window, offset, member.status === 'ok' ? stream.blockCount : Infinity);
    const end = typeof index === 'number' ? index : index.end;
    const bytes = yield* this.load(end, edgeSize, offset);
    const footer = typeof index === 'number' ? undefined : parseFooter(bytes, 0);
    if (typeof index === 'number' || !footer) {
      const isShort = bytes.length < edgeSize;
      const appended = findStream(yield* this.load(offset, end - offset + 2 * edgeSize - 1));
      if (appended >= 0) return yield* this.recover({ offset: offset + appended }, offset + appended);
      const cause = isShort ? undefined : `its ${typeof index === 'number' ? 'index' : 'footer'} is invalid`;
      return yield* this.recover({ offset: end, cause }, end);
    }
    this.compressedOffset = end + edgeSize;
    if (checkName(stream.checkType)) member.trailer = { checksum: 0, size: null };
    const agrees =
      index.blockCount === stream.blockCount &&
      index.recordSum === stream.recordSum &&
      footer.indexSize === end - offset &&
      footer.flags === stream.checkType;
    if (!agrees && member.status === 'ok')
      yield this.fail(
        faults.badData(this.label(), offset, 'its index or footer does not describe its blocks'),
      );
    return false;
  }

  /**
   * Reports a failure, and moves to the next block, to the end of the stream, or to the next stream.
   * @param kind Makes it a refusal of this kind.
   * @returns Whether a block follows.
   */
  private *recover(failure: Failure, from: number, kind?: faults.Fault['kind']): Steps<boolean> {
    const gap = yield* this.search(from, maxBlockHeaderSize, (bytes, start) =>
      findLandmark(bytes, start, this.window.atEnd),
    );
    const landmark: Landmark | undefined = gap.foundMember
      ? landmarkAt(this.window.bytes, gap.end - this.window.start)
      : undefined;
    this.compressedOffset = gap.end + (landmark === 'footer' ? edgeSize : 0);
    const { offset, cause } = failure;
    // Where another stream starts in place of the expected bytes, this one was cut.
    const wasCut = landmark === 'stream' && gap.end <= Math.max(from, offset);
    const isShort = cause === undefined && !failure.isHole && landmark !== undefined && landmark !== 'stream';
    const meant = wasCut
      ? { offset }
      : isShort
        ? { offset: Math.min(offset, gap.end), cause: 'a part is too long' }
        : failure;
    yield this.fail(
      kind && cause && !wasCut
        ? { ...faults.unreadable(kind, this.label(), offset, cause), length: gap.end - offset }
        : faultOf(this.label(), meant, gap),
    );
    return landmark === 'block';
  }
}
