/** Content as a text document needs it: whole, and within a limit. */
import { grouped } from '../../base/display';
import { GzlensError } from '../../base/errors';
import { ignoreProblem } from '../../core/decode/damage';
import type { MemberFile } from '../../core/read/member-file';
import { type DocumentLayout, layOut } from './document-layout';
import type { RowRange } from './excerpt';
import { layOutExcerpt, readExcerpt } from './excerpt-document';
import { viewOf } from './views';

/** The content of all members joined, or a part of it. */
export interface DocumentPart {
  member?: number;
  /** In place of a member: some rows of the joined content, decoded and given as UTF-8. */
  excerpt?: RowRange & { encoding?: string };
}

/** The size of a document, or null as soon as it is known to be above `limit`. */
export async function measureDocument(
  file: MemberFile,
  { member, excerpt, limit }: DocumentPart & { limit: number },
  signal: AbortSignal,
): Promise<number | null> {
  if (excerpt)
    return (await readExcerpt(await viewOf(file, excerpt.encoding), excerpt, limit, signal))?.length ?? null;
  const { scan } = file;
  const first = member === undefined ? 0 : (await file.memberStart(member, { signal })).contentOffset;
  const ended = (): boolean => member !== undefined && scan.members.count >= member;
  await scan.until(() => ended() || scan.report.size - first > limit, { signal });
  const size = member !== undefined && ended() ? scan.members.get(member).size : scan.report.size - first;
  return size > limit ? null : size;
}

/** Every byte that decodes, damaged or not. Throws `too-large` above `limit`. */
export async function readDocument(
  file: MemberFile,
  part: DocumentPart & { limit: number },
  signal: AbortSignal,
): Promise<Uint8Array> {
  const { member, excerpt, limit } = part;
  if (excerpt)
    return (await readExcerpt(await viewOf(file, excerpt.encoding), excerpt, limit, signal)) ?? refuse(limit);
  const size = (await measureDocument(file, part, signal)) ?? refuse(limit);
  // An array of its own and of the exact size, since a message carries a view's whole buffer.
  const bytes = new Uint8Array(size);
  let filled = 0;
  for await (const chunk of file.chunks({ member, length: size }, { signal, onProblem: ignoreProblem })) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}

/** `encoding` is the one that the editor has decoded the document in. */
export async function layOutDocument(
  file: MemberFile,
  { member, excerpt, encoding }: DocumentPart & { encoding: string },
  signal: AbortSignal,
): Promise<DocumentLayout> {
  return excerpt
    ? layOutExcerpt(await viewOf(file, excerpt.encoding), excerpt, signal)
    : layOut(file, member, encoding, signal);
}

function refuse(limit: number): never {
  const mebibytes = grouped(Math.round(limit / 2 ** 20));
  throw new GzlensError('too-large', `The content is larger than the document limit of ${mebibytes} MiB`);
}
