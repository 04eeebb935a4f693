/** Compresses and decompresses data that fits in memory, in one call each. */
import { bytesOf } from '../../base/bytes/byte-source';
import type { DecodeOptions, ReaderOptions } from '../../base/options';
import { collect } from '../../core/decode/damage';
import { decodeRange } from '../../core/read/decode-range';
import { openStream, whileOpen } from '../../open/open-stream';
import { openWhole } from '../../open/parts/open-whole';
import type { Input } from '../../platform/files/input';
import { gatheringStream } from '../../platform/output/output';
import { createWriter, type WriterOptions } from './writer';

/** Compresses data into one member. A string is text, and counts as UTF-8. */
export async function compressBytes(
  data: Uint8Array | string,
  options: Omit<WriterOptions, 'append' | 'force'> = {},
): Promise<Uint8Array> {
  const bytes = bytesOf(data);
  const parts: Buffer[] = [];
  const writer = await createWriter(gatheringStream(parts), options);
  await writer.write(bytes);
  await writer.finish();
  return Buffer.concat(parts);
}

/** Returns all of the content. A `DamageError` carries what did decode. A string is a path. */
export async function decompress(
  input: Input,
  options: DecodeOptions & ReaderOptions = {},
): Promise<Uint8Array> {
  return whileOpen(openWhole(input, options.signal), async ({ feed }) =>
    collect(decodeRange(await openStream(feed, options), {}, {}, options)),
  );
}
