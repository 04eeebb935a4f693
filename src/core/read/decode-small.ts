/**
 * Decodes a small file or entry into memory in one pass, where the general way takes a pass each to identify it, to detect
 * its encoding and to read it. It gives up at the first problem, so only the general way ever reports one.
 */
import type { Feed } from '../../base/bytes/feed';
import type { ReaderOptions } from '../../base/options';
import { innerSetup } from '../decode/member-decoder';
import { Pass } from '../decode/pass';
import { addToReport, emptyReport, type Report } from '../decode/report';
import type { Decoding } from './decoding';

export const maxSmallSize = 1024 * 1024;

/** Contents share buffers of this size, since making one for each costs about as much as decoding it. */
const slabSize = 256 * 1024;
let slab = Buffer.alloc(0);

function copyOf(bytes: Uint8Array): Buffer {
  if (bytes.length > slab.length) slab = Buffer.allocUnsafeSlow(Math.max(slabSize, bytes.length));
  const copy = slab.subarray(0, bytes.length);
  copy.set(bytes);
  slab = slab.subarray(bytes.length);
  return copy;
}

/** Resolves to undefined if there is any problem, or more content than `maxSmallSize`. */
export async function decodeSmall(
  { name, decoder }: Pick<Decoding, 'name' | 'decoder'>,
  feed: Feed,
  options: ReaderOptions,
): Promise<{ report: Report; content: Buffer } | undefined> {
  const report = emptyReport(name);
  const parts: Buffer[] = [];
  const givesUp = (): boolean => report.problems.length > 0 || report.size > maxSmallSize;
  const pass = new Pass(decoder(innerSetup(feed, options)), feed.size);
  try {
    while (!pass.done && !givesUp()) {
      await pass.advance((event) => {
        addToReport(report, event);
        if (event.type === 'content') parts.push(copyOf(event.bytes));
        return givesUp();
      });
    }
  } finally {
    pass.close();
  }
  report.compressedSize = pass.compressedOffset;
  return givesUp() ? undefined : { report, content: parts.length === 1 ? parts[0] : Buffer.concat(parts) };
}
