/** Decides what a file is from its bytes. */
import { createInflater } from './deflate/engine';
import type { InflaterFactory } from './deflate/inflater';
import type { Format } from './format';
import { findCandidate, startsWithMagic, tryCandidate } from './gzip/candidate';
import { readBytes } from './io/byte-source';
import { type Feed, readHead } from './io/feed';
import type { Problem } from './problem';
import { hasTarChecksum } from './tar/header';
import { detectText } from './text/encoding';
import { tailSizes } from './zip/locate';
import { looksLikeZlib, measureZlibHeader } from './zlib/header';

/** The longest banner that may stand before the first gzip member. */
const maxBannerSize = 64 * 1024;

const signatures: [Format, RegExp][] = [
  ['gzip', /^1f8b/],
  ['zstd', /^(28b52ffd|5.2a4d18)/],
  ['zip', /^504b(0304|0506|0708|3030504b)/],
  ['bzip2', /^425a683[1-9](314159|177245)/],
  ['xz', /^fd377a585a00/],
  ['7z', /^377abcaf271c/],
  ['compress', /^1f9d/],
];

const descriptions: Partial<Record<Format, string>> = {
  bzip2: 'a bzip2 file',
  xz: 'an xz file',
  '7z': 'a 7z archive',
  compress: 'a Unix compress (.Z) file',
  html: 'an HTML page, perhaps an error page saved in place of a download',
  text: 'plain text',
};

/** An empty file counts as gzip that was cut before its first byte. */
export async function detectFormat(
  feed: Feed,
  inflaters: InflaterFactory,
  dictionary?: Uint8Array,
): Promise<Format> {
  // A few bytes settle the usual cases, so a slow pipe is not waited for.
  const start = await readBytes(feed, 0, 2);
  if (start.length === 0 || startsWithMagic(start, 0)) return 'gzip';
  const signed = detectSignature(await readBytes(feed, 0, 4));
  if (signed) return signed;

  const head = await readHead(feed);
  const leading = detectLeading(head);
  if (leading) return leading;
  // A stream has no end to look at, but a zip with a short stub shows itself in the head.
  const size = feed.size ?? head.length;
  const tailSize = Math.min(size, tailSizes[0]);
  if (hasZipEndRecord(await readBytes(feed, size - tailSize, tailSize))) return 'zip';
  if (decodesAsZlib(head, inflaters, dictionary)) return 'zlib';
  return hasMemberAfterBanner(head, inflaters) ? 'gzip' : detectPlain(head);
}

/** What decoded content is, judged from its start. */
export function detectContent(head: Buffer): Format {
  return detectLeading(head) ?? (decodesAsZlib(head, createInflater) ? 'zlib' : detectPlain(head));
}

export function unknownFormat(format: Format, size: number): Problem {
  const message = `This is not gzip data: it is ${descriptions[format] ?? 'binary data of an unknown kind'}`;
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

function detectSignature(head: Buffer): Format | undefined {
  const start = head.toString('hex', 0, 10);
  return signatures.find(([, signature]) => signature.test(start))?.[0];
}

function detectLeading(head: Buffer): Format | undefined {
  return detectSignature(head) ?? (hasTarChecksum(head) ? 'tar' : undefined);
}

function detectPlain(head: Buffer): Format {
  if (detectText(head).binary) return 'unknown';
  return /^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body)\b/i.test(head.toString('utf8', 0, 512))
    ? 'html'
    : 'text';
}

function hasZipEndRecord(tail: Buffer): boolean {
  const at = tail.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  return at !== -1 && at + 22 <= tail.length && at + 22 + tail.readUInt16LE(at + 20) <= tail.length;
}

function decodesAsZlib(head: Buffer, inflaters: InflaterFactory, dictionary?: Uint8Array): boolean {
  if (typeof measureZlibHeader(head, 0, head.length) !== 'number') return false;
  const inflater = inflaters();
  try {
    return looksLikeZlib(head, inflater, dictionary);
  } finally {
    inflater.release();
  }
}

function hasMemberAfterBanner(head: Buffer, inflaters: InflaterFactory): boolean {
  const inflater = inflaters();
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
