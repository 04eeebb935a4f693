import type { HeaderOptions } from '../../../base/header';
import type { CompressionOptions } from '../../../base/options';
import { updateCrc } from '../../../codecs/checksums/byte-sums';
import { checkDeflateOptions } from '../../../codecs/deflate/deflate-piece';
import { DeflateEncoder } from '../../../codecs/deflate/encoder';
import { type Encoder, type Piece, refuseHeader } from '../../../codecs/encoder';
import { bgzfBlocks, bgzfContentSize, bgzfEndBlock } from './bgzf';
import { encodeHeader, encodeTrailer } from './header-writer';

export class GzipEncoder extends DeflateEncoder {
  private crc = 0;
  private size = 0;

  override open(header: HeaderOptions = {}, { level }: CompressionOptions = {}): Uint8Array {
    this.crc = this.size = 0;
    return encodeHeader(header, level);
  }

  override async encode(piece: Piece): Promise<Uint8Array> {
    this.crc = updateCrc(piece.content, this.crc);
    this.size += piece.content.length;
    if (piece.ending !== 'last') return super.encode(piece);
    const trailer = encodeTrailer(this.crc, this.size);
    return Buffer.concat([await super.encode(piece), trailer]);
  }
}

/** Every piece ends a block, so any flush is a full one. */
export class BgzfEncoder implements Encoder {
  readonly pieceSize = 16 * bgzfContentSize;
  readonly check = checkDeflateOptions;

  /** Refuses header fields, since bgzip and tabix assume that the header is 18 bytes long. */
  open(header: HeaderOptions): Uint8Array {
    return refuseHeader('BGZF', header);
  }

  encode(piece: Piece): Promise<Uint8Array> {
    return bgzfBlocks(piece);
  }

  close(): Uint8Array {
    return bgzfEndBlock;
  }
}
