/** Decides what a file is from its bytes. */
import { constants, inflateSync } from 'node:zlib';
import type { InflaterFactory } from './deflate/inflater';
import type { Format } from './format';
import { findCandidate, startsWithMagic, tryCandidate } from './gzip/candidate';
import { readBytes } from './io/byte-source';
import { type Feed, readHead } from './io/feed';
import type { Problem } from './problem';
import { detectText } from './text/encoding';

/** The longest banner that may stand before the first gzip member. */
const maxBannerSize = 64 * 1024;

/** A zip's end record, with the longest comment. */
const zipTailSize = 22 + 0xffff;

const signatures: [Format, RegExp][] = [
  ['gzip', /^1f8b/],
  ['zstd', /^(28b52ffd|5.2a4d18)/],
  ['zip', /^504b(0304|0506|0708)/],
  ['bzip2', /^425a683[1-9](314159|177245)/],
  ['xz', /^fd377a585a00/],
  ['7z', /^377abcaf271c/],
  ['compress', /^1f9d/],
];

const descriptions: Record<Exclude<Format, 'gzip'>, string> = {
  zlib: 'a zlib stream',
  zstd: 'a Zstandard (zstd) file',
  zip: 'a zip archive',
  tar: 'an uncompressed tar archive',
  bzip2: 'a bzip2 file',
  xz: 'an xz file',
  '7z': 'a 7z archive',
  compress: 'a Unix compress (.Z) file',
  html: 'an HTML page, perhaps an error page saved in place of a download',
  text: 'plain text',
  unknown: 'binary data of an unknown kind',
};

/** An empty file counts as gzip that was cut before its first byte. */
export async function detectFormat(feed: Feed, createInflater: InflaterFactory): Promise<Format> {
  // Two bytes settle the usual case, so a slow pipe is not waited for.
  const start = await readBytes(feed, 0, 2);
  if (start.length === 0 || startsWithMagic(start, 0)) return 'gzip';

  const head = await readHead(feed);
  const tailSize = Math.min(feed.size ?? 0, zipTailSize);
  const tail = await readBytes(feed, (feed.size ?? 0) - tailSize, tailSize);
  return (
    detectContainer(head, tail) ?? (hasMemberAfterBanner(head, createInflater) ? 'gzip' : detectPlain(head))
  );
}

/** What decoded content is, judged from its start. */
export function detectContent(head: Buffer): Format {
  return detectContainer(head, head.subarray(0, 0)) ?? detectPlain(head);
}

export function unknownFormat(format: Exclude<Format, 'gzip'>, size: number): Problem {
  const message = `This is not gzip data: it is ${descriptions[format]}`;
  return {
    kind: 'unknown-format',
    severity: 'error',
    offset: 0,
    length: size,
    contentOffset: 0,
    member: null,
    message,
  };
}

function detectContainer(head: Buffer, tail: Buffer): Format | undefined {
  const start = head.toString('hex', 0, 10);
  const signed = signatures.find(([, signature]) => signature.test(start));
  if (signed) return signed[0];
  if (hasTarChecksum(head)) return 'tar';
  if (hasZipEndRecord(tail)) return 'zip';
  return decodesAsZlib(head) ? 'zlib' : undefined;
}

function detectPlain(head: Buffer): Format {
  if (detectText(head).binary) return 'unknown';
  return /^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body)\b/i.test(head.toString('utf8', 0, 512))
    ? 'html'
    : 'text';
}

/** The checksum is the sum of the header's bytes, with its own eight counted as spaces. */
function hasTarChecksum(head: Buffer): boolean {
  const stored = /^ *([0-7]+)[ \0]/.exec(head.toString('latin1', 148, 156));
  if (head.length < 512 || !stored) return false;
  const sum = head
    .subarray(0, 512)
    .reduce((total, byte, at) => total + (at >= 148 && at < 156 ? 32 : byte), 0);
  return sum === parseInt(stored[1], 8);
}

function hasZipEndRecord(tail: Buffer): boolean {
  const at = tail.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  return at !== -1 && at + 22 <= tail.length && at + 22 + tail.readUInt16LE(at + 20) <= tail.length;
}

/** Text can pass zlib's two-byte header test ("x^", "hb"), so the data has to decode as well. */
function decodesAsZlib(head: Buffer): boolean {
  if (head.length < 8 || (head[0] & 0x8f) !== 8 || head.readUInt16BE(0) % 31 !== 0) return false;
  const sample = head.subarray(0, 1024);
  const finishFlush = sample.length < 1024 ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
  try {
    inflateSync(sample, { finishFlush });
    return true;
  } catch {
    return false;
  }
}

function hasMemberAfterBanner(head: Buffer, createInflater: InflaterFactory): boolean {
  const inflater = createInflater();
  try {
    const last = Math.min(maxBannerSize, head.length - 1);
    for (let at = findCandidate(head, 0, true); at <= last; at = findCandidate(head, at + 1, true)) {
      if (tryCandidate(head, at, true, inflater) === 'member') return true;
    }
    return false;
  } finally {
    inflater.release();
  }
}
