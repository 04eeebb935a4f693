/** Some rows of the content as a text document. */
import { GzlensError } from '../../base/errors';
import type { DocumentLayout } from './document-layout';
import { type RowRange, rowsBetween, textOfRows } from './excerpt';
import type { TextView } from './text-view';

/** Null above `limit` bytes. */
export async function readExcerpt(
  view: TextView,
  { offset, length }: RowRange,
  limit: number,
  signal: AbortSignal,
): Promise<Uint8Array | null> {
  try {
    const bytes = new TextEncoder().encode(await textOfRows(view, { offset, length, limit }, signal));
    return bytes.length > limit ? null : bytes;
  } catch (error) {
    if (error instanceof GzlensError && error.code === 'too-large') return null;
    throw error;
  }
}

/** To the row: a member that starts inside one is placed at the start of the next. */
export async function layOutExcerpt(
  view: TextView,
  range: RowRange,
  signal: AbortSignal,
): Promise<DocumentLayout> {
  const starts: { line: number; character: number }[] = [];
  const problems: DocumentLayout['problems'] = [];
  let firstMember: number | undefined;
  let position = { line: 0, character: 0 };
  for await (const { rows, marks } of rowsBetween(view, range.offset, range.offset + range.length, {
    signal,
  })) {
    const faults = marks.flatMap((mark) => ('problem' in mark ? mark.problem : []));
    for (const row of rows) {
      if (firstMember !== undefined && !row.continued) position = { line: position.line + 1, character: 0 };
      firstMember ??= row.member;
      while (firstMember + starts.length <= row.member) starts.push(position);
      const end = row.offset + row.length;
      for (const problem of faults.filter(
        ({ contentOffset }) => contentOffset >= row.offset && contentOffset < end,
      )) {
        problems.push({ problem, ...position });
      }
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
