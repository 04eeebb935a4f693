import { CodeLens, type Disposable, languages, Range, type Uri } from 'vscode';
import { type MemberRow, recordLabel } from '../../worker/protocol';
import { documentTarget, fileRef } from '../target';
import { forLabel, shorten } from '../text/inert';
import { formatCount, formatNumber, formatSize } from '../text/quantities';
import { statusLabels } from '../text/status';
import type { WorkerClient } from '../worker-client';
import { scheme } from './address';
import type { Layouts } from './layouts';
import { startsByLine } from './positions';

/** Each CodeLens is a zone that the editor lays out, so many thousands make it crawl. */
const markedMembers = 1000;

/** Marks where each member of a joined document starts. */
export function registerCodeLens(client: WorkerClient, layouts: Layouts): Disposable {
  return languages.registerCodeLensProvider(
    { scheme },
    {
      onDidChangeCodeLenses: layouts.onDidChange,
      async provideCodeLenses(document, token) {
        const target = documentTarget(document.uri);
        if (!target || target.excerpt) return [];
        const layout = await layouts.of(document);
        if (!layout || layout.lines.length < 2) return [];
        const description = await client
          .request('describe', { file: fileRef(target) }, { token })
          .catch(() => undefined);
        // The blocks of BGZF are arbitrary cuts of one file.
        if (description?.bgzf) return [];
        const page = await client
          .request('members', { file: fileRef(target), start: 0, count: markedMembers }, { token })
          .catch(() => undefined);

        const lenses = startsByLine(layout, markedMembers).flatMap(({ line, first, last }) => {
          const rows = page?.rows.slice(first - 1, last) ?? [];
          if (rows.length <= 3) return rows.map((row) => lens(document.uri, line, row.number, titleOf(row)));
          return lens(document.uri, line, first, `Members ${formatNumber(first)} to ${formatNumber(last)}`);
        });
        const unmarked = layout.lines.length - markedMembers;
        if (unmarked > 0) {
          const title = `${formatCount(unmarked, 'more member')} from here on, not marked`;
          lenses.push(lens(document.uri, layout.lines[markedMembers], markedMembers + 1, title));
        }
        return lenses;
      },
    },
  );
}

function titleOf({ number, name, warc, size, status }: MemberRow): string {
  return [
    `Member ${formatNumber(number)}`,
    ...(name ? [forLabel(shorten(name, 60))] : []),
    ...(warc ? [forLabel(shorten(recordLabel(warc), 120))] : []),
    formatSize(size),
    ...(status === 'ok' ? [] : [statusLabels[status]]),
  ].join(' · ');
}

function lens(document: Uri, line: number, member: number, title: string): CodeLens {
  return new CodeLens(new Range(line, 0, line, 0), {
    title,
    tooltip: 'Show this member in the overview',
    command: 'gzlens.showOverview',
    arguments: [document, { member }],
  });
}
