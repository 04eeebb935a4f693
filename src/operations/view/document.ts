/** Reads content for a text document, which needs it whole and within a size limit. */
import { grouped } from '../../base/display';
import { GzlensError } from '../../base/errors';
import { ignoreProblem } from '../../core/decode/damage';
import type { MemberFile } from '../../core/read/member-file';
import { type DocumentLayout, layOut } from './document-layout';
import { type Excerpt, excerptDocument } from './excerpt-document';
import { formatJson, largestFormatted } from './formatted-json';

/** The content of all members joined, or a part of it. */
export interface DocumentPart {
  member?: number;
  /** If set, the document is these rows of the joined content, as UTF-8, and `member` is ignored. */
  excerpt?: Excerpt;
  /** If set, the content is JSON, and the document is that laid out on lines. */
  formatted?: boolean;
}

/** A JavaScript string cannot be much longer than this. */
const largestDocument = 511 * 2 ** 20;

/** Opening a document asks for it several times. */
const latestFormatted = new WeakMap<MemberFile, { member: number | undefined; bytes: Uint8Array }>();

/** Returns the size of a document, or null as soon as it is known to be above `limit`. */
export async function measureDocument(
  file: MemberFile,
  { member, excerpt, formatted, limit }: DocumentPart & { limit: number },
  signal: AbortSignal,
): Promise<number | null> {
  if (formatted) return (await formattedDocument(file, member, limit, signal))?.length ?? null;
  if (excerpt) return (await excerptDocument(file, excerpt, limit, signal))?.bytes.length ?? null;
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
  const { member, excerpt, formatted, limit } = part;
  if (formatted) return (await formattedDocument(file, member, limit, signal))?.slice() ?? refuse(limit);
  if (excerpt) return (await excerptDocument(file, excerpt, limit, signal))?.bytes.slice() ?? refuse(limit);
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
  { member, excerpt, encoding }: DocumentPart & { encoding: string },
  signal: AbortSignal,
): Promise<DocumentLayout> {
  if (!excerpt) return layOut(file, member, encoding, signal);
  return (await excerptDocument(file, excerpt, largestDocument, signal))?.layout ?? refuse(largestDocument);
}

/** Null if the content is too large to format, or the result is above `limit`. */
async function formattedDocument(
  file: MemberFile,
  member: number | undefined,
  limit: number,
  signal: AbortSignal,
): Promise<Uint8Array | null> {
  let known = latestFormatted.get(file);
  if (!known || known.member !== member) {
    const stored = { member, limit: largestFormatted };
    if ((await measureDocument(file, stored, signal)) === null) return null;
    known = { member, bytes: formatJson(await readDocument(file, stored, signal)) };
    latestFormatted.set(file, known);
  }
  return known.bytes.length > limit ? null : known.bytes;
}

function refuse(limit: number): never {
  const mebibytes = grouped(Math.round(limit / 2 ** 20));
  throw new GzlensError('too-large', `The content is larger than the document limit of ${mebibytes} MiB`);
}
