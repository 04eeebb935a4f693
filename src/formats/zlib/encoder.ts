import type { HeaderOptions } from '../../base/header';
import type { CompressionOptions } from '../../base/options';
import { updateAdler } from '../../codecs/checksums/adler32';
import { DeflateEncoder } from '../../codecs/deflate/encoder';
import { type Piece, refuseHeader } from '../../codecs/encoder';
import { encodeZlibHeader, trailerSize } from './header';

export class ZlibEncoder extends DeflateEncoder {
  private checksum = 1;

  override open(header: HeaderOptions, { level = 6, windowBits = 15 }: CompressionOptions): Uint8Array {
    refuseHeader('zlib', header);
    super.open({}, {});
    this.checksum = 1;
    return encodeZlibHeader(level, windowBits, this.dictionary);
  }

  override async encode(piece: Piece): Promise<Uint8Array> {
    this.checksum = updateAdler(piece.content, this.checksum);
    if (piece.ending !== 'last') return super.encode(piece);
    const trailer = Buffer.alloc(trailerSize);
    trailer.writeUInt32BE(this.checksum);
    return Buffer.concat([await super.encode(piece), trailer]);
  }
}
