/** Reads content for a text document, which needs it whole and within a size limit. */
import { formatSize, grouped } from '../../base/display';
import { GzlensError } from '../../base/errors';
import { ignoreProblem } from '../../core/decode/damage';
import type { MemberFile } from '../../core/read/member-file';
import { type DocumentLayout, layOut } from './document-layout';
import { type Excerpt, excerptDocument } from './excerpt-document';
import { formatJson, type JsonVerdict, judgeJson } from './formatted-json';
import { type BodyFacts, responseBody } from './response-body';

/** The content of all members joined, or a part of it. */
export interface DocumentPart {
  member?: number;
  /** If set, the document is these rows of the joined content, as UTF-8, and `member` is ignored. */
  excerpt?: Excerpt;
  /** If set, `member` is a WARC record, and the document is the decoded body of its response. */
  body?: boolean;
  /** If set, what the other keys select is JSON, and the document is that laid out on lines. */
  formatted?: boolean;
}

/** Formatting holds an object for each token, so it is offered only up to this size. */
const largestFormatted = 8 * 2 ** 20;

/** A JavaScript string cannot be much longer than this. */
const largestDocument = 511 * 2 ** 20;

/** Opening a document asks for it several times. */
const latestFormatted = new WeakMap<MemberFile, { key: string; bytes: Uint8Array }>();

/** Returns the size of a document, or null as soon as it is known to be above `limit`. */
export async function measureDocument(
  file: MemberFile,
  part: DocumentPart & { limit: number },
  signal: AbortSignal,
): Promise<number | null> {
  const { member, limit } = part;
  const derived = derivedDocument(file, part, signal);
  if (derived) return (await derived)?.bytes.length ?? null;
  const { scan } = file;
  const first = member === undefined ? 0 : (await file.memberStart(member, { signal })).contentOffset;
  const ended = (): boolean => member !== undefined && scan.members.count >= member;
  await scan.until(() => ended() || scan.report.size - first > limit, { signal });
  const size = member !== undefined && ended() ? scan.members.get(member).size : scan.report.size - first;
  return size > limit ? null : size;
}

/** Returns every byte that decodes, damaged or not. It throws `too-large` above `limit`. */
export async function readDocument(
  file: MemberFile,
  part: DocumentPart & { limit: number },
  signal: AbortSignal,
): Promise<Uint8Array> {
  const { member, limit } = part;
  const derived = derivedDocument(file, part, signal);
  if (derived) return new Uint8Array((await derived)?.bytes ?? refuse(limit));
  const size = (await measureDocument(file, part, signal)) ?? refuse(limit);
  // The array is unshared and of the exact size, since posting a view copies its whole buffer.
  const bytes = new Uint8Array(size);
  let filled = 0;
  for await (const chunk of file.chunks({ member, length: size }, { signal, onProblem: ignoreProblem })) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}

/** Locates members and problems. `encoding` is the one that the editor has decoded the document in. */
export async function layOutDocument(
  file: MemberFile,
  { member, excerpt, body, encoding }: DocumentPart & { encoding: string },
  signal: AbortSignal,
): Promise<DocumentLayout> {
  if (excerpt)
    return (await excerptDocument(file, excerpt, largestDocument, signal))?.layout ?? refuse(largestDocument);
  if (!body || member === undefined) return layOut(file, member, encoding, signal);
  return (await responseBody(file, member, largestDocument, signal))?.layout ?? refuse(largestDocument);
}

/** Says what the body of a WARC member is, and what is wrong with it. It throws `too-large` above `limit`. */
export async function describeBody(
  file: MemberFile,
  { member, limit }: { member: number; limit: number },
  signal: AbortSignal,
): Promise<BodyFacts> {
  return (await responseBody(file, member, limit, signal))?.facts ?? refuse(limit);
}

/** Says whether a document is JSON. It throws `too-large` for one that is too large to format. */
export async function judgeDocument(
  file: MemberFile,
  part: DocumentPart,
  signal: AbortSignal,
): Promise<JsonVerdict> {
  const bytes = await unformattedDocument(file, part, signal);
  if (bytes) return judgeJson(bytes);
  throw new GzlensError('too-large', `JSON is formatted up to a limit of ${formatSize(largestFormatted)}`);
}

/** Makes a document that is not the content as it is stored, or null above the limit. Any other gives undefined. */
function derivedDocument(
  file: MemberFile,
  part: DocumentPart & { limit: number },
  signal: AbortSignal,
): Promise<{ bytes: Uint8Array } | null> | undefined {
  const { member, excerpt, body, formatted, limit } = part;
  if (formatted) return formattedDocument(file, part, signal);
  if (excerpt) return excerptDocument(file, excerpt, limit, signal);
  return body && member !== undefined ? responseBody(file, member, limit, signal) : undefined;
}

/** Null if the content is too large to format, or the result is above `limit`. */
async function formattedDocument(
  file: MemberFile,
  part: DocumentPart & { limit: number },
  signal: AbortSignal,
): Promise<{ bytes: Uint8Array } | null> {
  const key = JSON.stringify([part.member, part.excerpt, part.body]);
  let known = latestFormatted.get(file);
  if (known?.key !== key) {
    const bytes = await unformattedDocument(file, part, signal);
    if (!bytes) return null;
    latestFormatted.set(file, (known = { key, bytes: formatJson(bytes) }));
  }
  return known.bytes.length > part.limit ? null : known;
}

/** Null if the content is too large to format. */
async function unformattedDocument(
  file: MemberFile,
  { member, excerpt, body }: DocumentPart,
  signal: AbortSignal,
): Promise<Uint8Array | null> {
  const part = { member, excerpt, body, limit: largestFormatted };
  return (await measureDocument(file, part, signal)) === null ? null : readDocument(file, part, signal);
}

function refuse(limit: number): never {
  const mebibytes = grouped(Math.round(limit / 2 ** 20));
  throw new GzlensError('too-large', `The content is larger than the document limit of ${mebibytes} MiB`);
}
