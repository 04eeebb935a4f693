/** BGZF (the SAM specification, 4.1): gzip members of at most 64 KiB, each stating its own size. */
import { noBytes } from '../../../base/bytes/byte-source';
import type { CompressionOptions } from '../../../base/options';
import { updateCrc } from '../../../codecs/checksums/byte-sums';
import { deflatePiece } from '../../../codecs/deflate/deflate-piece';
import { emptyLastBlock } from '../../../codecs/deflate/splice';
import { trailerSize } from '../read/header';
import { encodeHeader, encodeTrailer } from './header-writer';

/** How much content bgzip puts in a block. It fits even when it is stored uncompressed. */
export const bgzfContentSize = 0xff00;

const maxBlockSize = 0x10000;
const header = encodeHeader({ os: 255, extra: [{ id: 'BC', data: new Uint8Array(2) }] });

/** The empty block that ends a file. Readers compare the last 28 bytes with it. */
export const bgzfEndBlock = block(noBytes, emptyLastBlock);

export async function bgzfBlocks(request: {
  content: Uint8Array;
  compression: CompressionOptions;
}): Promise<Uint8Array> {
  const blocks: Buffer[] = [];
  for (let at = 0; at < request.content.length; at += bgzfContentSize) {
    const content = request.content.subarray(at, at + bgzfContentSize);
    const deflate = (compression: CompressionOptions): Promise<Uint8Array> =>
      deflatePiece({ content, isLast: true, compression });
    const body = await deflate(request.compression);
    const fits = header.length + body.length + trailerSize <= maxBlockSize;
    blocks.push(block(content, fits ? body : await deflate({ level: 0 })));
  }
  return Buffer.concat(blocks);
}

function block(content: Uint8Array, body: Uint8Array): Buffer {
  const bytes = Buffer.concat([header, body, encodeTrailer(updateCrc(content, 0), content.length)]);
  bytes.writeUInt16LE(bytes.length - 1, header.length - 2);
  return bytes;
}
