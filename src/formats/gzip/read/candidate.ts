/**
 * Finds and tries the offsets where a member may start.
 *
 * A candidate is the magic bytes, method 8 and legal flags. That proves nothing: it occurs by chance once in
 * 128 MiB of compressed data. So each is tried by decoding a little of it. A trial never reads past the next
 * candidate, which keeps the work linear in a file that is full of false headers.
 */
import { updateCrc } from '../../../codecs/checksums/byte-sums';
import { type Inflater, maxOutputSize } from '../../../codecs/deflate/inflater';
import { flushMarker } from '../../../codecs/deflate/splice';
import { flags, measureHeader, trailerSize } from './header';

export const candidateSize = 4;

const signature = Buffer.from([0x1f, 0x8b, 8]);

/** A trial decodes at most this many compressed bytes. Random bytes fail within a few dozen. */
const trialSize = 512;

/** If the data stops early, this many compressed bytes are enough, provided that they gave some content. */
const convincingSize = 32;

/**
 * - `member`: it decodes convincingly;
 * - `plausible`: it gives content without an error, but stops too soon to tell;
 * - `open`: it stops before giving any content;
 * - `false`: it is no member.
 */
export type Verdict = 'member' | 'plausible' | 'open' | 'false';

/**
 * The index of the first candidate from `from`, else `bytes.length`. Unless `complete` says that no more
 * bytes will come, the start of a candidate at the very end counts too.
 */
export function findCandidate(bytes: Buffer, from: number, complete: boolean): number {
  for (let at = bytes.indexOf(signature, from); at !== -1; at = bytes.indexOf(signature, at + 1)) {
    if (at + 3 < bytes.length ? (bytes[at + 3] & flags.reserved) === 0 : !complete) return at;
  }
  if (!complete) {
    for (let at = Math.max(from, bytes.length - 2); at < bytes.length; at++) {
      if (startsWithMagic(bytes, at)) return at;
    }
  }
  return bytes.length;
}

/** Whether the magic bytes stand at `at`, or the first of them at the very end. */
export function startsWithMagic(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0x1f && (at + 1 === bytes.length || bytes[at + 1] === 0x8b);
}

/** Tries the candidate at `bytes[at]`. Returns undefined when it takes more bytes, and more may come. */
export function tryCandidate(
  bytes: Buffer,
  at: number,
  complete: boolean,
  inflater: Inflater,
): Verdict | undefined {
  const next = findCandidate(bytes, at + 1, complete);
  const mayGrow = !complete && next + candidateSize > bytes.length;

  const headerSize = measureHeader(bytes, at, next);
  if (headerSize === 'incomplete') return mayGrow ? undefined : 'open';
  if (typeof headerSize !== 'number') return 'false';

  const bodyStart = at + headerSize;
  const end = Math.min(next, bodyStart + trialSize);
  let position = bodyStart;
  let size = 0;
  let crc = 0;
  let stop;
  inflater.reset();
  do {
    stop = inflater.inflate(bytes, position, end, maxOutputSize, false);
    position = inflater.position;
    size += inflater.output.length;
    crc = updateCrc(inflater.output, crc);
  } while (stop === 'more');
  if (stop === 'error') return 'false';

  const used = position - bodyStart;
  if (used === trialSize || (size > 0 && used >= convincingSize)) {
    // More bytes could still show an error, and the verdict must not depend on how the input is chunked.
    return stop === 'input' && used < trialSize && mayGrow ? undefined : 'member';
  }
  if (stop === 'end') {
    if (position + trailerSize > bytes.length) {
      if (!complete) return undefined;
    } else if (
      bytes.readUInt32LE(position) === crc ||
      (size > 0 && bytes.readUInt32LE(position + 4) === size)
    ) {
      return 'member';
    }
  } else if (mayGrow) {
    return undefined;
  } else if (inflater.inStoredBlock || flushMarker.equals(bytes.subarray(position - 4, position))) {
    // A stored block and a flush marker have a length and its complement, which match by chance 1 in 65,536.
    return 'member';
  }
  return size > 0 ? 'plausible' : 'open';
}
