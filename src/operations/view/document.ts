/** Reads content for a text document, which needs it whole and within a size limit. */
import { grouped } from '../../base/display';
import { GzlensError } from '../../base/errors';
import { ignoreProblem } from '../../core/decode/damage';
import type { MemberFile } from '../../core/read/member-file';
import { type DocumentLayout, layOut } from './document-layout';
import { type Excerpt, excerptDocument } from './excerpt-document';

/** The content of all members joined, or a part of it. */
export interface DocumentPart {
  member?: number;
  /** If set, the document is these rows of the joined content, as UTF-8, and `member` is ignored. */
  excerpt?: Excerpt;
}

/** A JavaScript string cannot be much longer than this. */
const largestDocument = 511 * 2 ** 20;

/** Returns the size of a document, or null as soon as it is known to be above `limit`. */
export async function measureDocument(
  file: MemberFile,
  { member, excerpt, limit }: DocumentPart & { limit: number },
  signal: AbortSignal,
): Promise<number | null> {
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
  const { member, excerpt, limit } = part;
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

function refuse(limit: number): never {
  const mebibytes = grouped(Math.round(limit / 2 ** 20));
  throw new GzlensError('too-large', `The content is larger than the document limit of ${mebibytes} MiB`);
}
