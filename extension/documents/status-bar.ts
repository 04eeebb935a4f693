import { Disposable, MarkdownString, StatusBarAlignment, window } from 'vscode';
import { allRows } from '../../worker/protocol';
import { documentTarget } from '../target';
import { describeFilters } from '../text/filters';
import { forLabel, shorten } from '../text/inert';
import { memberMarkdown } from '../text/member-markdown';
import { formatNumber } from '../text/quantities';
import type { Layouts } from './layouts';

/** Names the member at the cursor, and says when a document is not all of the content. */
export function registerStatusBar(layouts: Layouts): Disposable {
  const item = window.createStatusBarItem('member', StatusBarAlignment.Right, 101);
  item.name = 'Gzip Lens Member';
  let latest = 0;

  const update = async (): Promise<void> => {
    const turn = ++latest;
    const editor = window.activeTextEditor;
    const member = editor && (await layouts.memberAt(editor.document, editor.selection.active));
    if (turn !== latest) return;
    if (!member) {
      item.hide();
      return;
    }

    const { detail, memberCount = 1 } = member;
    const icon = detail.status === 'ok' ? '$(file-zip)' : '$(error)';
    const total = memberCount > 1 ? ` of ${formatNumber(memberCount)}` : '';
    const name = detail.name ? `: ${forLabel(shorten(detail.name, 40))}` : '';
    item.text = `${icon} ${detail.isEntry ? 'Entry' : `Member ${formatNumber(detail.number)}${total}`}${name}`;
    item.tooltip = new MarkdownString(memberMarkdown(detail));
    item.command = {
      title: 'Show Overview',
      command: 'gzlens.showOverview',
      arguments: [editor.document.uri, { member: detail.number }],
    };
    item.show();
  };

  const onChange = (): void => void update();
  onChange();
  return Disposable.from(
    item,
    registerExcerptItem(),
    window.onDidChangeActiveTextEditor(onChange),
    window.onDidChangeTextEditorSelection(onChange),
    layouts.onDidChange(onChange),
  );
}

function registerExcerptItem(): Disposable {
  const item = window.createStatusBarItem('excerpt', StatusBarAlignment.Right, 102);
  item.name = 'Gzip Lens Excerpt';
  const update = (): void => {
    const uri = window.activeTextEditor?.document.uri;
    const { offset = 0, length = allRows.length, filters } = (uri && documentTarget(uri)?.excerpt) ?? {};
    const isPart = length !== allRows.length;
    if (!isPart && !filters) {
      item.hide();
      return;
    }
    const bytes = isPart ? ` in bytes ${formatNumber(offset)} to ${formatNumber(offset + length - 1)}` : '';
    item.text = filters ? `$(list-filter) Filtered${isPart ? ' excerpt' : ''}` : '$(selection) Excerpt';
    item.tooltip = forLabel(
      `Only the ${filters ? describeFilters(filters) : 'lines'}${bytes}, numbered from 1. Click to see the file in the viewer.`,
    );
    item.command = { title: 'Show Overview', command: 'gzlens.showOverview', arguments: [uri] };
    item.show();
  };
  update();
  return Disposable.from(item, window.onDidChangeActiveTextEditor(update));
}
