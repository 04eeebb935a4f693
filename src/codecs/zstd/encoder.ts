import { asBuffer, noBytes } from '../../base/bytes/byte-source';
import { checkInteger, misuse } from '../../base/errors';
import type { HeaderOptions } from '../../base/header';
import { lazy } from '../../platform/lazy/load';
import { type Encoder, type EncoderOptions, type Piece, refuseHeader } from '../encoder';
import { checksumSize, descriptor, dictionaryIdOf, frameMagic } from './frame';
import { FrameKernel } from './frame-kernel';

/** Frames are compressed one at a time, so one context serves all. */
let context: Promise<number> | undefined;

/**
 * Compresses each piece as a frame of its own, with the reference library. So every flush is a full flush,
 * and a reader can seek in a large file without saving any window.
 */
export class ZstdEncoder implements Encoder {
  readonly pieceSize = 16 * 1024 * 1024;

  private hasFrame = false;

  constructor(private readonly options: EncoderOptions) {}

  check({ level, strategy, windowBits, memoryLevel }: Piece['compression']): void {
    checkInteger('level', level, 1, 22);
    if ((strategy ?? windowBits ?? memoryLevel) !== undefined)
      throw misuse('zstd takes a level, but no strategy, window bits or memory level');
  }

  open(header: HeaderOptions): Uint8Array {
    this.hasFrame = false;
    return refuseHeader('zstd', header);
  }

  async encode({ content, ending, compression }: Piece): Promise<Uint8Array> {
    if (content.length === 0 && (this.hasFrame || ending !== 'last')) return noBytes;
    this.hasFrame = true;
    const zstd = lazy('zstd');
    const { dictionary = noBytes, checksum = true } = this.options;
    const ready = await (context ??= zstd.init().then(zstd.createCCtx));
    let frame;
    try {
      frame = zstd.compressUsingDict(ready, content, dictionary, compression.level ?? 3);
    } catch (cause) {
      // The package reports only an error number. If the dictionary has tables, they are what it refused.
      if (dictionaryIdOf(asBuffer(dictionary)) === null) throw cause;
      throw misuse('The zstd dictionary is corrupt', { cause });
    }
    if (!checksum) return frame;

    // The package has no option for the checksum, so the flag and the checksum are added here.
    const summed = Buffer.concat([frame], frame.length + checksumSize);
    summed[frameMagic.length] |= descriptor.checksum;
    summed.writeUInt32LE(FrameKernel.checksumOf(content), frame.length);
    return summed;
  }

  close(): Uint8Array {
    return noBytes;
  }
}
