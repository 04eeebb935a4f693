/** A `.warc.zst` may carry its dictionary in its first frame, a skippable one, as it is or compressed. */
import { bytesSource, readBytes } from '../../base/bytes/byte-source';
import { type Feed, sourceFeed } from '../../base/bytes/feed';
import { frameMagic } from '../../codecs/zstd/frame';
import { type Decoder, type Steps, waitFor } from '../../core/decode/step';

export const dictionaryFrameMagic = 0x184d2a5d;

/** This is twice the size that the WARC specification requires readers to accept. A pipe can look so far. */
const maxSize = 16 * 1024 * 1024;

/** Returns undefined if the file has no dictionary, or one that is damaged or too large. */
export function* readWarcDictionary(feed: Feed, decode: (feed: Feed) => Decoder): Steps<Buffer | undefined> {
  const header = yield* waitFor(() => readBytes(feed, 0, 8));
  if (header.length < 8 || header.readUInt32LE(0) !== dictionaryFrameMagic) return undefined;
  const storedSize = header.readUInt32LE(4);
  if (storedSize > maxSize) return undefined;
  const stored = yield* waitFor(() => readBytes(feed, 8, storedSize));
  if (!frameMagic.equals(stored.subarray(0, frameMagic.length))) return stored;

  const parts: Buffer[] = [];
  let size = 0;
  for (const step of decode(sourceFeed(bytesSource(stored))).steps()) {
    if (step.type === 'wait' || step.type === 'busy') yield step;
    if (step.type === 'problem') return undefined;
    if (step.type !== 'content') continue;
    parts.push(Buffer.from(step.bytes));
    if ((size += step.bytes.length) > maxSize) return undefined;
  }
  return Buffer.concat(parts);
}
