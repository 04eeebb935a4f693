/** Finds gzip data that stands behind a banner, such as the greeting that a login script prints over SSH. */
import { type InflaterFactory, maxOutputSize } from '../../../codecs/deflate/inflater';
import { findCandidate, startsWithMagic, tryCandidate } from './candidate';
import { measureHeader, trailerSize } from './header';

/** The longest banner that may stand before the first member. */
const maxBannerSize = 64 * 1024;

/** Room for a line end or a short farewell after the member. */
const maxClosingSize = 64;

/** The offset of the first member in the head of a file. */
export function findMemberAfterBanner(head: Buffer, inflaters: InflaterFactory): number | undefined {
  const last = Math.min(maxBannerSize, head.length - 1);
  let at = findCandidate(head, 0, true);
  if (at > last) return undefined;
  const inflater = inflaters();
  try {
    while (at <= last && tryCandidate(head, at, true, inflater) !== 'member')
      at = findCandidate(head, at + 1, true);
    return at <= last ? at : undefined;
  } finally {
    inflater.release();
  }
}

/** Whether the member at `at` goes on to the end of the head, or has another member after it. */
export function membersFillRest(head: Buffer, at: number, inflaters: InflaterFactory): boolean {
  const inflater = inflaters();
  try {
    inflater.reset();
    let position = at + (measureHeader(head, at, head.length) as number);
    let stop = 'more';
    for (; stop === 'more'; position = inflater.position)
      stop = inflater.inflate(head, position, head.length, maxOutputSize, false);
    const end = position + trailerSize;
    return stop === 'input' || end + maxClosingSize >= head.length || startsWithMagic(head, end);
  } finally {
    inflater.release();
  }
}
