/**
 * Decides what a file is from its bytes. A signature at the start counts first. Only a file without one is looked
 * through for a zip or for gzip data behind other bytes, since many formats merely hold such data.
 */
import { isZeros, readBytes } from '../base/bytes/byte-source';
import { type Feed, readHead } from '../base/bytes/feed';
import { type Format, isContainerFormat } from '../base/format';
import type { Problem } from '../base/problem';
import { createInflater } from '../codecs/deflate/engine';
import type { InflaterFactory } from '../codecs/deflate/inflater';
import { detectText } from '../core/text/encoding';
import { identifyForeign, type Identity, isProgram } from '../formats/foreign/signatures';
import { findMemberAfterBanner, membersFillRest } from '../formats/gzip/read/banner';
import { startsWithMagic } from '../formats/gzip/read/candidate';
import { hasTarChecksum } from '../formats/tar/header';
import { tailSizes } from '../formats/zip/read/locate';
import { bytesAfterZip, hasLocalHeader } from '../formats/zip/read/stub';
import { looksLikeZlib, measureZlibHeader } from '../formats/zlib/header';
import { isUtf8 } from '../platform/buffer';

/** How much of the start of decoded content is judged. */
export const contentHeadSize = 64 * 1024;

/** Where the end of some bytes is costly to reach, a zip's first entry must start within so many. */
const maxStubSize = 16 * 1024 * 1024;

/** Fewer bytes than this are too few for their share of control characters to tell text from binary data. */
const shortSize = 1024;

/** An empty tar is its end marker of two zero blocks, which GNU tar pads to a record of twenty. */
const emptyTarSizes = [1024, 10240];

const signatures: [Format, RegExp][] = [
  ['gzip', /^1f8b/],
  ['zstd', /^28b52ffd/],
  ['zip', /^504b(0304|0506|0708|3030504b)/],
];

/** Bytes whose end can be reached only by going through them all. */
export interface Ends {
  first(length: number): Promise<Buffer>;
  /** Absent for a pipe. */
  last?(length: number): Promise<Buffer>;
}

/** What an input is. An empty one counts as gzip that was cut before its first byte. */
export async function identify(
  feed: Feed,
  inflaters: InflaterFactory,
  dictionary?: Uint8Array,
): Promise<Identity> {
  // A few bytes settle the usual cases, so a slow pipe is not waited for.
  const start = await readBytes(feed, 0, 2);
  if (start.length === 0 || startsWithMagic(start, 0)) return { format: 'gzip' };
  const signed = ownSignature(await readBytes(feed, 0, 4));
  if (signed) return { format: signed };

  const head = await readHead(feed);
  const leading = identifyLeading(head, inflaters, dictionary);
  if (leading && !mayLeadZip(leading)) return leading;
  const { size } = feed;
  const tailSize = Math.min(size ?? 0, tailSizes[0]);
  const tail = size === undefined ? undefined : await readBytes(feed, size - tailSize, tailSize);
  const first = (length: number): Promise<Buffer> => readBytes(feed.present ?? feed, 0, length);
  if (tail ? endsAsZip(head, tail, leading) : await hasZipAfterStub(head, leading, { first }))
    return { format: 'zip' };
  if (leading) return leading;
  if (findMemberAfterBanner(head, inflaters) !== undefined) return { format: 'gzip' };
  const plain = identifyPlain(head);
  return plain.format === 'text' && hasBinaryPart(head, tail) ? { format: 'unknown' } : plain;
}

export async function detectFormat(...args: Parameters<typeof identify>): Promise<Format> {
  return (await identify(...args)).format;
}

/** What decoded content is. */
export async function identifyContent(content: Ends): Promise<Identity> {
  const head = await content.first(contentHeadSize);
  const leading = identifyLeading(head, createInflater);
  if (leading && !mayLeadZip(leading)) return leading;
  if (await hasZipAfterStub(head, leading, content)) return { format: 'zip' };
  return leading ?? identifyUnsigned(head);
}

/** What decoded content is, as far as its first 64 KiB tell. */
export function detectContent(head: Buffer): Format {
  return (identifyLeading(head, createInflater) ?? identifyUnsigned(head)).format;
}

export function unknownFormat(
  { description = 'binary data of an unknown kind' }: Identity,
  size: number,
): Problem {
  return {
    kind: 'unknown-format',
    severity: 'error',
    offset: 0,
    length: size,
    contentOffset: 0,
    member: null,
    message: `This is not gzip data: it is ${description}`,
  };
}

function ownSignature(head: Buffer): Format | undefined {
  const start = head.toString('hex', 0, 6);
  return signatures.find(([, signature]) => signature.test(start))?.[0];
}

function identifyLeading(
  head: Buffer,
  inflaters: InflaterFactory,
  dictionary?: Uint8Array,
): Identity | undefined {
  const signed = ownSignature(head);
  if (signed) return { format: signed };
  const skipped = skippableFramesSize(head);
  if (skipped > 0) {
    const next = identifyForeign(head.subarray(skipped));
    return next?.format === 'lz4' ? next : { format: 'zstd' };
  }
  // A tar starts with the name of its first entry, which may look like a signature.
  if (hasTarChecksum(head) || (emptyTarSizes.includes(head.length) && isZeros(head)))
    return { format: 'tar' };
  return (
    identifyForeign(head) ?? (decodesAsZlib(head, inflaters, dictionary) ? { format: 'zlib' } : undefined)
  );
}

/** zstd and lz4 share their skippable frames, so only the frame after those tells the two apart. */
function skippableFramesSize(head: Buffer): number {
  let at = 0;
  while (at + 4 <= head.length && head.readUInt32LE(at) >>> 4 === 0x184d2a5)
    at += 8 + (at + 8 <= head.length ? head.readUInt32LE(at + 4) : 0);
  return at;
}

/** A log or a web archive may have gzip data in its middle, so content counts as gzip only if that fills the rest. */
function identifyUnsigned(head: Buffer): Identity {
  const at = findMemberAfterBanner(head, createInflater);
  const isGzip =
    at !== undefined && !detectText(head.subarray(0, at)).binary && membersFillRest(head, at, createInflater);
  return isGzip ? { format: 'gzip' } : identifyPlain(head);
}

function identifyPlain(head: Buffer): Identity {
  if (detectText(head).binary) return { format: 'unknown' };
  return /^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body)\b/i.test(head.toString('utf8', 0, 512))
    ? { format: 'html', description: 'an HTML page, perhaps an error page saved in place of a download' }
    : { format: 'text', description: 'plain text' };
}

/** Finds what the share of control characters in the head misses: a short binary file, or one that starts as text. */
function hasBinaryPart(head: Buffer, tail: Buffer | undefined): boolean {
  if (detectText(head).encoding.startsWith('utf16')) return false;
  const hasControl = head.length < shortSize && head.some((byte) => byte < 7 || (byte > 13 && byte < 26));
  return (hasControl && !isUtf8(head)) || (tail !== undefined && detectText(tail).binary);
}

function mayLeadZip({ format, hidesContent }: Identity): boolean {
  return !isContainerFormat(format) && !hidesContent;
}

/** A signed self-extractor has bytes after its zip. In any other known format, such a zip is only an attachment. */
function endsAsZip(head: Buffer, tail: Buffer, leading: Identity | undefined): boolean {
  const rest = bytesAfterZip(tail);
  return rest === 0 || (rest !== undefined && (!leading || isProgram(head)));
}

/** Reads on past the head only for bytes that look like a stub, since that work is wasted on all others. */
async function hasZipAfterStub(head: Buffer, leading: Identity | undefined, ends: Ends): Promise<boolean> {
  if (head.length < contentHeadSize) return endsAsZip(head, head, leading);
  const isScript = head.toString('latin1', 0, 2) === '#!';
  const isLikely = isScript || (leading ? isProgram(head) : hasLocalHeader(head) || detectText(head).binary);
  if (!isLikely) return false;
  const start = await ends.first(maxStubSize);
  if (start.length < maxStubSize) return endsAsZip(head, start.subarray(-tailSizes[0]), leading);
  if (!hasLocalHeader(start)) return false;
  return ends.last ? endsAsZip(head, await ends.last(tailSizes[0]), leading) : isScript || isProgram(head);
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
