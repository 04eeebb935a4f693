/** Finds gzip data that stands behind a banner, such as the greeting that a login script prints over SSH. */
import type { ReaderOptions } from '../../../base/options';
import { createInflater } from '../../../codecs/deflate/engine';
import { type Inflater, maxOutputSize } from '../../../codecs/deflate/inflater';
import { detectText } from '../../../core/text/encoding';
import { findCandidate, startsWithMagic, tryCandidate } from './candidate';
import { measureHeader, trailerSize } from './header';

/** The longest banner that may stand before the first member. */
const maxBannerSize = 64 * 1024;

/** This many bytes may follow the member, such as a line end or a logout message. */
const maxClosingSize = 64;

/** A log or a web archive may have gzip data inside, so content counts as gzip only if that fills it. */
export function followsBanner(head: Buffer, where: 'file' | 'content', { engine }: ReaderOptions): boolean {
  const last = Math.min(maxBannerSize, head.length - 1);
  let at = findCandidate(head, 0, true);
  if (at > last) return false;
  const inflater = createInflater(engine);
  try {
    while (at <= last && tryCandidate(head, at, true, inflater) !== 'member')
      at = findCandidate(head, at + 1, true);
    if (at > last) return false;
    if (where === 'file') return true;
    return !detectText(head.subarray(0, at)).binary && membersFillRest(head, at, inflater);
  } finally {
    inflater.release();
  }
}

/** Whether the member at `at` goes on to the end of the head, or has another member after it. */
function membersFillRest(head: Buffer, at: number, inflater: Inflater): boolean {
  inflater.reset();
  let position = at + (measureHeader(head, at, head.length) as number);
  let stop = 'more';
  for (; stop === 'more'; position = inflater.position)
    stop = inflater.inflate(head, position, head.length, maxOutputSize, false);
  const end = position + trailerSize;
  return stop === 'input' || end + maxClosingSize >= head.length || startsWithMagic(head, end);
}
