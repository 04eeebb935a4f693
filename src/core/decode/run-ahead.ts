/** Yielded content cannot be taken back, so a decoder in doubt first decodes ahead with a copied inflater. */
import type { ReadWindow } from '../../base/bytes/read-window';
import { type Inflater, maxOutputSize } from '../../codecs/deflate/inflater';
import { loadMore, type Steps } from './step';

/** Adds bytes to a running checksum. */
export type Sum = (bytes: Uint8Array, value: number) => number;

/** How a format checks a deflate body. */
export interface BodyCheck {
  sum: Sum;
  /** How many bytes after the body `passes` needs. */
  storedSize: number;
  passes: (checksum: number, stored: Buffer) => boolean;
}

/** An inflater in the middle of a body. */
export interface OpenBody {
  inflater: Inflater;
  compressedOffset: number;
  checksum: number;
  check: BodyCheck;
}

export interface RunAhead {
  /** It is `open` if the input ended before the body or its checksum did. */
  outcome: 'passes' | 'fails' | 'open';
  /** The compressed offset that was reached. */
  position: number;
  contentSize: number;
}

/** Decodes up to `end` and discards the content. A pipe passes if no error is within its look-ahead. */
export function* runAhead(window: ReadWindow, body: OpenBody, end = Infinity): Steps<RunAhead> {
  const ahead = window.fork(body.compressedOffset);
  const inflater = body.inflater.clone();
  const { sum, storedSize, passes } = body.check;
  let { compressedOffset: position, checksum } = body;
  let contentSize = 0;
  const result = (outcome: RunAhead['outcome']): RunAhead => ({ outcome, position, contentSize });
  try {
    for (;;) {
      const limit = Math.min(ahead.end, end) - ahead.start;
      const stop = inflater.inflate(ahead.bytes, position - ahead.start, limit, maxOutputSize, false);
      position = ahead.start + inflater.position;
      checksum = sum(inflater.output, checksum);
      contentSize += inflater.output.length;
      yield { type: 'busy' };
      if (stop === 'more') continue;
      if (stop === 'error') return result('fails');
      if (stop === 'end') break;
      if (ahead.atEnd || position >= end) return result('open');
      if (position - body.compressedOffset >= ahead.feed.lookAhead) return result('passes');
      yield loadMore(ahead, position);
    }
  } finally {
    inflater.release();
  }
  while (!ahead.reaches(position + storedSize)) yield loadMore(ahead, position);
  if (position + storedSize > ahead.end) return result('open');
  return result(passes(checksum, ahead.bytes.subarray(position - ahead.start)) ? 'passes' : 'fails');
}

/**
 * Whether a decoder may still run ahead. Failed runs may cost 16 MiB of compressed bytes plus a multiple of
 * the offset, which keeps the time linear for a file made of cut members.
 */
export function mayRunAhead(wasted: number, offset: number): boolean {
  return wasted <= 16 * 1024 * 1024 + 4 * offset;
}
