/**
 * Makes one healthy member of all that decodes in a damaged range. Whole blocks are copied as they are, and only
 * the end of each segment is compressed again, so a cut download is mended at the speed of reading it.
 */
import type { HeldBlock } from '../../../base/bytes/held-block';
import type { Splicing } from '../../../base/bytes/splicer';
import type { Header } from '../../../base/header';
import type { Problem } from '../../../base/problem';
import { combineCrc } from '../../../codecs/checksums/combine-crc';
import { deflatePiece } from '../../../codecs/deflate/deflate-piece';
import { copyAndAlign, emptyLastBlock, flushMarker } from '../../../codecs/deflate/splice';
import { addPart, type Recovery } from '../../../core/write/recovery';
import { fixedHeaderSize, trailerSize } from '../read/header';
import { bgzfBlocks, bgzfContentSize } from '../write/bgzf';
import { encodeHeader, encodeTrailer, withRightCrc } from '../write/header-writer';
import type { Segment, SegmentReader } from './segments';

/** A damaged member with any junk after it, or junk alone. */
export interface DamagedRange {
  offset: number;
  /** Null if the range has no readable header. */
  header: Header | null;
  problems: Problem[];
}

export class Salvager {
  constructor(
    private readonly bytes: HeldBlock,
    private readonly segments: SegmentReader,
    private readonly splicer: Splicing,
    private readonly recovery: Recovery,
  ) {}

  /** Returns whether anything was written. */
  async salvage(range: DamagedRange, end: number): Promise<boolean> {
    const { recovery, splicer } = this;
    const { offset, header, problems } = range;
    const reason = problems[0].message;
    const isBgzf = Boolean(header?.bgzfBlockSize);
    const kept = { crc: 0, size: 0 };
    let reached = offset;
    for await (const segment of this.segmentsOf(range, end)) {
      if (segment.size === 0) continue;
      const isBody = header !== null && segment.start === offset + sizeOf(header);
      if (kept.size === 0 && !isBgzf) splicer.insert(await this.headerBytes(range));
      await this.write(segment, isBgzf);
      kept.crc = combineCrc(kept.crc, segment.crc, segment.size);
      kept.size += segment.size;

      const start = isBody ? offset : segment.start;
      addPart(recovery, { kind: 'lost', offset: reached, length: start - reached, size: 0, reason });
      reached = segment.isFinal ? Math.min(end, segment.end + trailerSize) : segment.end;
      const kind = isBody && (await this.crcAgrees(segment, end)) ? 'repaired' : 'unchecked';
      addPart(recovery, { kind, offset: start, length: reached - start, size: segment.size, reason });
    }
    addPart(recovery, { kind: 'lost', offset: reached, length: end - reached, size: 0, reason });
    if (kept.size > 0 && !isBgzf) {
      splicer.insert(Buffer.concat([emptyLastBlock, encodeTrailer(kept.crc, kept.size)]));
      recovery.memberCount++;
    }
    return kept.size > 0;
  }

  private async *segmentsOf(
    { offset, header, problems }: DamagedRange,
    end: number,
  ): AsyncGenerator<Segment> {
    const { segments } = this;
    const cut = problems.find(({ kind }) => kind === 'truncated')?.offset ?? end;
    let start = header ? offset + sizeOf(header) : await segments.nextFullFlush(offset, end);
    while (start !== undefined && start < end) {
      const segment: Segment = await segments.read(start, start < cut ? Math.min(cut, end) : end);
      yield segment;
      start = await segments.nextFullFlush(Math.max(start, segment.end - flushMarker.length), end);
    }
  }

  /** Writes a segment. A BGZF block states its own size, so all of its content is compressed again. */
  private async write(segment: Segment, isBgzf: boolean): Promise<void> {
    const { splicer } = this;
    const edge = isBgzf ? { offset: segment.start, bitCount: 0, size: 0 } : segment.lastEdge;
    splicer.copy(segment.start, edge.offset);
    copyAndAlign(splicer, edge.offset, edge.bitCount);
    for await (const content of this.segments.contentFrom(edge, segment)) {
      const request = { content, compression: {}, isLast: false };
      splicer.insert(await (isBgzf ? bgzfBlocks : deflatePiece)(request));
      if (isBgzf) this.recovery.memberCount += Math.ceil(content.length / bgzfContentSize);
      await splicer.drain();
    }
  }

  private async headerBytes({ offset, header }: DamagedRange): Promise<Buffer> {
    if (!header) return encodeHeader({});
    return withRightCrc(Buffer.from(await this.bytes.readAll(offset, offset + sizeOf(header))));
  }

  private async crcAgrees({ isFinal, end, crc }: Segment, limit: number): Promise<boolean> {
    return isFinal && end + 4 <= limit && (await this.bytes.readAll(end, end + 4)).readUInt32LE() === crc;
  }
}

function sizeOf({ extra, nameBytes, commentBytes, headerCrc }: Header): number {
  const strings = [nameBytes, commentBytes].reduce((sum, bytes) => sum + (bytes ? bytes.length + 1 : 0), 0);
  return fixedHeaderSize + (extra ? 2 + extra.length : 0) + strings + (headerCrc ? 2 : 0);
}
