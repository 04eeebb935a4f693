/** Some rows as a text document: its bytes, and where members, problems and places fall in it. */
import { GzlensError } from '../../base/errors';
import type { MemberFile } from '../../core/read/member-file';
import type { DocumentLayout } from './document-layout';
import { type Batch, joinRows, type RowRange, rowsIn } from './excerpt';
import type { Row } from './rows';
import type { TextView } from './text-view';
import { viewOf } from './views';

/** Rows of the joined content, which are decoded and given as UTF-8. */
export type Excerpt = RowRange & { encoding?: string };

export interface ExcerptDocument {
  bytes: Uint8Array;
  /** To the row: a member that starts inside one is placed at the start of the next. */
  layout: DocumentLayout;
}

/** Counted as VS Code counts, from 0. */
export interface DocumentPosition {
  line: number;
  character: number;
}

/** Opening a document asks for it several times, and a filtered one can take a pass over the file each time. */
const latest = new WeakMap<TextView, ExcerptDocument & { key: string }>();

/** Null above `limit` bytes. `onRow` is told of each row, and where it starts in the document. */
export async function excerptDocument(
  file: MemberFile,
  excerpt: Excerpt,
  limit: number,
  signal: AbortSignal,
  onRow?: (row: Row, start: DocumentPosition) => void,
): Promise<ExcerptDocument | null> {
  const view = await viewOf(file, excerpt.encoding);
  const key = JSON.stringify([excerpt.offset, excerpt.length, excerpt.filters]);
  const known = latest.get(view);
  if (known?.key === key && !onRow) return known.bytes.length > limit ? null : known;

  const starts: DocumentPosition[] = [];
  const problems: DocumentLayout['problems'] = [];
  let firstMember: number | undefined;
  const cursor = new RowCursor(true);
  async function* batches(): AsyncGenerator<Batch, void> {
    for await (const batch of rowsIn(view, excerpt, { signal })) {
      const marked = batch.marks.flatMap((mark) => ('problem' in mark ? mark.problem : []));
      for (const row of batch.rows) {
        const start = cursor.take(row);
        onRow?.(row, start);
        firstMember ??= row.member;
        while (firstMember + starts.length <= row.member) starts.push(start);
        for (const problem of marked)
          if (problem.contentOffset >= row.offset && problem.contentOffset < row.offset + row.length)
            problems.push({ problem, ...start });
      }
      yield batch;
    }
  }

  const text = await joinRows(batches(), { limit }).catch((error: unknown) => {
    if (!(error instanceof GzlensError && error.code === 'too-large')) throw error;
  });
  const bytes = text === undefined ? undefined : new TextEncoder().encode(text);
  if (!bytes || bytes.length > limit) return null;
  const layout = {
    firstMember: firstMember ?? 1,
    lines: Uint32Array.from(starts, ({ line }) => line),
    characters: Uint32Array.from(starts, ({ character }) => character),
    problems,
  };
  latest.set(view, { key, bytes, layout });
  return { bytes, layout };
}

/** Follows rows through a document. */
export class RowCursor {
  private end: DocumentPosition | undefined;
  private endsInCr = false;

  /** @param endsLinesWithLf Whether each line end became an LF, which makes one line end with a CR before it. */
  constructor(private readonly endsLinesWithLf: boolean) {}

  /** Where the next row starts. */
  take({ text, continued }: Row): DocumentPosition {
    let start = this.end ?? { line: 0, character: 0 };
    if (this.end && !continued && !(this.endsInCr && this.endsLinesWithLf))
      start = { line: start.line + 1, character: 0 };
    this.end = positionAfter(start, text);
    this.endsInCr = text.endsWith('\r');
    return start;
  }
}

/** To VS Code a lone CR ends a line too. */
export function positionAfter({ line, character }: DocumentPosition, text: string): DocumentPosition {
  if (!text.includes('\r')) return { line, character: character + text.length };
  const parts = text.split('\r');
  return { line: line + parts.length - 1, character: parts[parts.length - 1].length };
}
