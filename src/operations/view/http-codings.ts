/** Undoes the codings that the head of an HTTP response names. */
import { bytesSource } from '../../base/bytes/byte-source';
import { sourceFeed } from '../../base/bytes/feed';
import { counted, excerpt, grouped } from '../../base/display';
import { looksDecoded } from '../../content/warc/body-kind';
import { unchunk } from '../../content/warc/chunked';
import { contentLength, type Head } from '../../content/warc/head';
import { collect } from '../../core/decode/damage';
import { decodeRange } from '../../core/read/decode-range';
import { MemberStream } from '../../core/read/member-stream';
import { streamFormat } from '../../formats/lookup';
import { decodeBrotli } from '../../platform/brotli';

export interface DecodedBody {
  bytes: Buffer;
  /** Each says in a sentence why the bytes are not all of the body, or may not be right. */
  faults: string[];
  /** The codings that the head names although the stored body does not have them. */
  absentCodings: string[];
}

interface Attempt {
  bytes: Buffer;
  isWhole: boolean;
}

interface Bounds {
  limit: number;
  signal: AbortSignal;
}

/** No real response has more, and each one costs a pass. */
const maxCodings = 8;

const signatures = new Map([
  ['gzip', /^1f8b/],
  ['zstd', /^(28b52ffd|5.2a4d18)/],
]);

/** Returns null if the body is larger than the limit. */
export async function decodeBody(
  stored: Buffer,
  http: Head | undefined,
  bounds: Bounds,
): Promise<DecodedBody | null> {
  const body: DecodedBody = { bytes: stored, faults: [], absentCodings: [] };
  const codings = ['content-encoding', 'transfer-encoding']
    .flatMap((name) => http?.fields.get(name)?.toLowerCase().split(',') ?? [])
    .map((coding) => coding.trim().replace(/^x-gzip$/, 'gzip'))
    .filter((coding) => !['', 'identity', 'none'].includes(coding));
  if (codings.length > maxCodings)
    body.faults.push(`It names ${counted(codings.length, 'coding')}, so it is shown as stored.`);
  else
    for (const coding of codings.toReversed()) {
      if (coding === 'chunked') joinChunks(body);
      else await decompress(body, coding, bounds);
      if (coding !== 'chunked' && body.bytes.length > bounds.limit) return null;
    }

  // The stated length is that of the encoded body, so it says nothing once a crawler has decoded that.
  const stated = http && contentLength(http);
  const isComparable = !codings.includes('chunked') && body.absentCodings.length === 0;
  if (stated !== undefined && isComparable && stored.length < stated)
    body.faults.push(
      `Only ${grouped(stored.length)} of the ${counted(stated, 'byte')} that the server announced are stored.`,
    );
  return body.bytes.length > bounds.limit ? null : body;
}

function joinChunks(body: DecodedBody): void {
  const joined = unchunk(body.bytes);
  if (!joined) body.absentCodings.push('chunked');
  else body.bytes = joined.bytes;
  if (joined?.ending === 'cut') body.faults.push('It ends before its last chunk.');
  if (joined?.ending === 'broken')
    body.faults.push('One of its chunks is malformed, and the rest is left out.');
}

async function decompress(body: DecodedBody, coding: string, bounds: Bounds): Promise<void> {
  const signature = signatures.get(coding);
  const isSigned = signature?.test(body.bytes.toString('hex', 0, 4));
  const attempt = isSigned === false ? undefined : await attemptCoding(body.bytes, coding, bounds);
  if (attempt?.isWhole || (attempt && attempt.bytes.length > bounds.limit)) {
    body.bytes = attempt.bytes;
  } else if (isSigned === undefined ? looksDecoded(body.bytes) : !isSigned) {
    // Crawlers that drive a browser get the body decoded, and some keep the head as it was.
    // For a coding without a signature, only the look of the bytes can tell that from damage.
    body.absentCodings.push(excerpt(coding, 40));
  } else if (attempt?.bytes.length) {
    body.bytes = attempt.bytes;
    body.faults.push(`Its ${coding} data is cut or damaged, so it is shown as far as it decodes.`);
  } else {
    body.faults.push(`It cannot be decoded as ${excerpt(coding, 40)}, so it is shown as stored.`);
  }
}

/** Returns undefined for a coding that is not known. */
async function attemptCoding(
  input: Buffer,
  coding: string,
  { limit, signal }: Bounds,
): Promise<Attempt | undefined> {
  if (coding === 'br') return decodeBrotli(input, limit);
  // HTTP's "deflate" is zlib, but some servers send raw deflate under that name.
  const isZlib = input.length > 1 && (input[0] & 0x0f) === 8 && input.readUInt16BE() % 31 === 0;
  const name = coding === 'deflate' ? (isZlib ? 'zlib' : 'deflate') : coding;
  const format =
    name === 'gzip' || name === 'zstd' || name === 'zlib' || name === 'deflate'
      ? streamFormat(name)
      : undefined;
  if (!format) return undefined;
  let isWhole = true;
  const stream = new MemberStream(format, sourceFeed(bytesSource(input)), {});
  const onProblem = (): void => void (isWhole = false);
  const bytes = await collect(decodeRange(stream, {}, { length: limit + 1 }, { signal, onProblem }));
  return { bytes, isWhole };
}
