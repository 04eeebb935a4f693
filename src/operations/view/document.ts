/** Reads content for a text document, which needs it whole and within a size limit. */
import { grouped } from '../../base/display';
import { GzlensError } from '../../base/errors';
import { ignoreProblem } from '../../core/decode/damage';
import type { MemberFile } from '../../core/read/member-file';
import { type DocumentLayout, layOut } from './document-layout';
import { type RowRange, rowsBetween, textOfRows } from './excerpt';
import { viewOf } from './views';

/** The content of all members joined, or a part of it. */
export interface DocumentPart {
  member?: number;
  /** If set, the document is these rows of the joined content, as UTF-8, and `member` is ignored. */
  excerpt?: Excerpt;
}

type Excerpt = RowRange & { encoding?: string };

/** Returns the size of a document, or null as soon as it is known to be above `limit`. */
export async function measureDocument(
  file: MemberFile,
  { member, excerpt, limit }: DocumentPart & { limit: number },
  signal: AbortSignal,
): Promise<number | null> {
  if (excerpt) return (await readExcerpt(file, excerpt, limit, signal))?.length ?? null;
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
  if (excerpt) return (await readExcerpt(file, excerpt, limit, signal)) ?? refuse(limit);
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
  return excerpt ? layOutExcerpt(file, excerpt, signal) : layOut(file, member, encoding, signal);
}

function refuse(limit: number): never {
  const mebibytes = grouped(Math.round(limit / 2 ** 20));
  throw new GzlensError('too-large', `The content is larger than the document limit of ${mebibytes} MiB`);
}

/** Returns the excerpt as UTF-8, or null if it is longer than `limit` bytes. */
async function readExcerpt(
  file: MemberFile,
  { offset, length, encoding }: Excerpt,
  limit: number,
  signal: AbortSignal,
): Promise<Uint8Array | null> {
  const view = await viewOf(file, encoding);
  try {
    const bytes = new TextEncoder().encode(await textOfRows(view, { offset, length, limit }, signal));
    return bytes.length > limit ? null : bytes;
  } catch (error) {
    if (error instanceof GzlensError && error.code === 'too-large') return null;
    throw error;
  }
}

/** Lays out an excerpt by whole rows: a member that starts inside a row is put at the start of the next. */
async function layOutExcerpt(
  file: MemberFile,
  { offset, length, encoding }: Excerpt,
  signal: AbortSignal,
): Promise<DocumentLayout> {
  const view = await viewOf(file, encoding);
  const starts: { line: number; character: number }[] = [];
  const problems: DocumentLayout['problems'] = [];
  let firstMember: number | undefined;
  let position = { line: 0, character: 0 };
  for await (const { rows, marks } of rowsBetween(view, offset, offset + length, { signal })) {
    const marked = marks.flatMap((mark) => ('problem' in mark ? mark.problem : []));
    for (const row of rows) {
      if (firstMember !== undefined && !row.continued) position = { line: position.line + 1, character: 0 };
      firstMember ??= row.member;
      while (firstMember + starts.length <= row.member) starts.push(position);
      const end = row.offset + row.length;
      for (const problem of marked)
        if (problem.contentOffset >= row.offset && problem.contentOffset < end)
          problems.push({ problem, ...position });
      // To VS Code a lone CR ends a line too.
      const parts = row.text.split('\r');
      const character = (parts.length > 1 ? 0 : position.character) + parts[parts.length - 1].length;
      position = { line: position.line + parts.length - 1, character };
    }
  }
  return {
    firstMember: firstMember ?? 1,
    lines: Uint32Array.from(starts, ({ line }) => line),
    characters: Uint32Array.from(starts, ({ character }) => character),
    problems,
  };
}
