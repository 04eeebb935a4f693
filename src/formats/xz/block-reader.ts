/** Decodes and checks the data of one xz block, for the decoder and for a thread alike. */
import { isZeros } from '../../base/bytes/byte-source';
import type { ReadWindow } from '../../base/bytes/read-window';
import { updateCrc } from '../../codecs/checksums/byte-sums';
import { chained, type Filter } from '../../codecs/filters/filter';
import { LzmaKernel } from '../../codecs/lzma/kernel';
import { packState, unpackState } from '../../core/decode/saved-state';
import { loadMore, type Step, type Steps } from '../../core/decode/step';
import { createHash } from '../../platform/crypto';
import { type Body, type BodyState, type Failure, reachOf } from '../lzma/body';
import { lzma2LiteralBits, type Needs, readLzma2 } from '../lzma/lzma2';
import { type BlockHeader, filtersOf } from './block-header';
import { checkName, checkSize, edgeSize, findStream, paddingAfter } from './stream';

/** A block whose header has been read. */
export interface Block {
  offset: number;
  header: BlockHeader;
  checkType: number;
}

export interface BlockListener {
  content(bytes: Uint8Array, position: number): Step;
  /** Is told that decoding can start again at a position. `save` gives what `BlockReader.resume` takes. */
  edge(position: number, save: () => Uint8Array): Step | undefined;
}

/** A block whose data has ended properly. */
export interface BlockEnd {
  /** The size of the header, the data and the check. */
  unpaddedSize: number;
  contentSize: number;
  /** Where the check starts, and where the next block does. */
  checkOffset: number;
  end: number;
  /** Set if the two differ. */
  mismatch?: { stored: Uint8Array; computed: Uint8Array };
}

interface Saved {
  block: Block;
  size: number;
  crc: number;
  needs: Needs;
}

export class BlockReader implements Body {
  readonly kernel = new LzmaKernel();
  position: number;

  private readonly filter: Filter | undefined;
  private readonly check: string | undefined;
  private readonly hash: ReturnType<typeof createHash> | undefined;
  private size = 0;
  private crc = 0;
  private needs: Needs | undefined;

  constructor(
    readonly window: ReadWindow,
    readonly block: Block,
    private readonly listener: BlockListener,
  ) {
    const { offset, header, checkType } = block;
    this.position = offset + header.size;
    this.filter = header.filters.length > 0 ? chained(filtersOf(header)) : undefined;
    this.check = checkName(checkType);
    this.hash = this.check === 'SHA-256' ? createHash('sha256') : undefined;
    this.kernel.open(reachOf(header.dictionarySize, header.contentSize), lzma2LiteralBits);
  }

  static resume(
    window: ReadWindow,
    position: number,
    state: Uint8Array,
    listener: BlockListener,
  ): BlockReader {
    const { fields, bytes } = unpackState(state);
    const { block, ...rest } = fields as Saved;
    const reader = Object.assign(new BlockReader(window, block, listener), rest, { position }) as BlockReader;
    reader.kernel.restore(bytes);
    return reader;
  }

  *read(): Steps<BlockEnd | Failure> {
    try {
      const failure = yield* readLzma2(this, this.needs, findStream);
      if (failure) return failure;
      // What a filter holds back is final only at the true end.
      if (this.filter) yield this.checked(this.filter.finish());
      return yield* this.readEnd();
    } finally {
      this.kernel.release();
    }
  }

  content(bytes: Uint8Array): Step {
    return this.checked(this.filter?.push(bytes) ?? bytes);
  }

  /** The state of a filter or of SHA-256 cannot be saved. */
  edge(save: () => BodyState): Step | undefined {
    if (this.filter ?? this.hash) return undefined;
    return this.listener.edge(this.position, () => {
      const { block, size, crc } = this;
      const { fields: needs, parts } = save();
      return packState({ block, size, crc, needs }, parts);
    });
  }

  private checked(bytes: Uint8Array): Step {
    this.size += bytes.length;
    if (this.check === 'CRC-64') this.kernel.updateCrc64(bytes);
    else if (this.check === 'CRC-32') this.crc = updateCrc(bytes, this.crc);
    else this.hash?.update(bytes);
    return bytes.length > 0 ? this.listener.content(bytes, this.position) : { type: 'busy' };
  }

  private *readEnd(): Steps<BlockEnd | Failure> {
    const { window, position, size: contentSize } = this;
    const { offset, header, checkType } = this.block;
    const checkOffset = position + paddingAfter(position - offset);
    const end = checkOffset + checkSize(checkType);
    while (!window.reaches(end + edgeSize)) yield loadMore(window, position);
    const appended = findStream(
      window.bytes.subarray(position - window.start, end + edgeSize - 1 - window.start),
    );
    if (appended >= 0) return { offset: position + appended };
    if (end > window.end) return { offset: window.end };
    const dataSize = position - offset - header.size;
    if ((header.dataSize ?? dataSize) !== dataSize || (header.contentSize ?? contentSize) !== contentSize)
      return { offset: position - 1, cause: 'a block does not have the sizes that it states' };
    if (!isZeros(window.bytes.subarray(position - window.start, checkOffset - window.start)))
      return { offset: position, cause: "a block's padding is not zeros" };

    const stored = Buffer.from(window.bytes.subarray(checkOffset - window.start, end - window.start));
    const computed = this.computed() ?? stored;
    const mismatch = stored.equals(computed) ? undefined : { stored, computed };
    return { unpaddedSize: position - offset + stored.length, contentSize, checkOffset, end, mismatch };
  }

  private computed(): Buffer | undefined {
    if (this.check === 'CRC-64') return Buffer.from(this.kernel.crc64);
    if (this.check !== 'CRC-32') return this.hash?.digest();
    const bytes = Buffer.alloc(4);
    bytes.writeUInt32LE(this.crc);
    return bytes;
  }
}
