import { noBytes } from '../../base/bytes/byte-source';
import type { HeaderOptions } from '../../base/header';
import type { CompressionOptions } from '../../base/options';
import { type Encoder, type EncoderOptions, type Piece, refuseHeader } from '../encoder';
import { checkDeflateOptions, deflatePiece } from './deflate-piece';
import { windowSize } from './inflater';

/**
 * Writes raw deflate in pieces that each get the 32 KiB before them as a dictionary, as pigz does. The result
 * is one ordinary stream, which is longer than zlib's own by a few bytes for each piece.
 */
export class DeflateEncoder implements Encoder {
  readonly pieceSize = 1024 * 1024;

  readonly check = checkDeflateOptions;

  protected readonly dictionary: Uint8Array | undefined;
  private window: Uint8Array = noBytes;

  constructor({ dictionary }: EncoderOptions = {}) {
    this.dictionary = dictionary;
  }

  open(header: HeaderOptions, compression: CompressionOptions): Uint8Array {
    this.check(compression);
    this.window = this.dictionary?.subarray(-windowSize) ?? noBytes;
    return refuseHeader('Raw deflate', header);
  }

  encode({ content, ending, compression }: Piece): Promise<Uint8Array> {
    const { window } = this;
    const isLast = ending === 'last';
    const recent = content.length < windowSize ? Buffer.concat([window, content]) : content;
    this.window = isLast || ending === 'full' ? noBytes : new Uint8Array(recent.subarray(-windowSize));
    return deflatePiece({ content, window, isLast, compression });
  }

  close(): Uint8Array {
    return noBytes;
  }
}
