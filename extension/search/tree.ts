import { posix } from 'node:path';
import {
  type Disposable,
  EventEmitter,
  ThemeColor,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCollapsibleState,
  workspace,
} from 'vscode';
import type { FileMatch, Query } from '../../worker/protocol';
import { entryUri, targetName } from '../target';
import { visible } from '../text/inert';
import { formatNumber } from '../text/quantities';
import { statusLabels } from '../text/status';
import { fileNotes, matchLabel, unsearchedNotes } from './results';
import type { FileResult, Search } from './search';

export const openMatchCommand = 'gzlens.search.openMatch';

/** A file with more matches starts collapsed, unless it is the first, so that it does not bury the others. */
const mostExpanded = 50;

export interface MatchNode {
  kind: 'match';
  file: FileResult;
  match: FileMatch;
  query: Query;
}

export type ResultNode = { id: string } & (
  | { kind: 'file'; file: FileResult; query: Query; isFirst: boolean }
  | { kind: 'fault'; file: FileResult; message: string }
  | { kind: 'unsearched'; message: string }
  | MatchNode
);

/** The results of one search, by file. Labels and tooltips are plain strings, which a tree shows as text. */
export class ResultTree implements TreeDataProvider<ResultNode>, Disposable {
  private readonly changes = new EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;

  private search: Search | undefined;
  private roots: ResultNode[] = [];
  /** Ids keep a row's selection and expansion while results arrive, and must not carry them to the next search. */
  private lastId = 0;

  /** Catches up with a search, or empties the tree. */
  show(search: Search | undefined): void {
    if (search === this.search && search?.outcomes.length === this.roots.length) return;
    if (search !== this.search) this.roots = [];
    this.search = search;
    if (search) {
      for (const file of search.outcomes.slice(this.roots.length)) {
        const isFirst = this.roots.length === 0;
        this.roots.push({ kind: 'file', id: String(++this.lastId), file, query: search.query, isFirst });
      }
    }
    this.changes.fire(undefined);
  }

  getChildren(parent?: ResultNode): ResultNode[] {
    if (!parent) return [...this.roots];
    if (parent.kind !== 'file') return [];
    const { id, file, query } = parent;
    const message = file.failure ?? file.damage?.message;
    return [
      ...(message === undefined ? [] : [{ kind: 'fault', id: `${id}/fault`, file, message } as const]),
      ...unsearchedNotes(file).map(
        (note, index) => ({ kind: 'unsearched', id: `${id}/unsearched/${index}`, message: note }) as const,
      ),
      ...file.matches.map(
        (match, index) => ({ kind: 'match', id: `${id}/${index}`, file, match, query }) as const,
      ),
    ];
  }

  getTreeItem(node: ResultNode): TreeItem {
    const item = itemOf(node);
    item.id = node.id;
    return item;
  }

  dispose(): void {
    this.changes.dispose();
  }
}

function itemOf(node: ResultNode): TreeItem {
  switch (node.kind) {
    case 'file':
      return fileItem(node.file, node.isFirst);
    case 'fault':
      return faultItem(node.file, node.message);
    case 'unsearched':
      return unsearchedItem(node.message);
    case 'match':
      return matchItem(node);
  }
}

function unsearchedItem(message: string): TreeItem {
  const item = new TreeItem('');
  item.description = item.tooltip = visible(message);
  return item;
}

function fileItem(file: FileResult, isFirst: boolean): TreeItem {
  const { source, entry } = file.target;
  const path = workspace.asRelativePath(source) + (entry ? `/${entry}` : '');
  const folder = posix.dirname(path.replaceAll('\\', '/'));
  const notes = fileNotes(file);
  const { Collapsed, Expanded } = TreeItemCollapsibleState;
  const state = isFirst || file.matches.length <= mostExpanded ? Expanded : Collapsed;
  const item = new TreeItem(visible(targetName(file.target)), state);
  item.description = visible([...notes, ...(folder === '.' ? [] : [folder])].join(' · '));
  item.tooltip = visible([path, ...notes].join(' · '));
  item.resourceUri = entry ? entryUri(source, entry) : source;
  item.iconPath = faultIcon(file) ?? ThemeIcon.File;
  return item;
}

function faultIcon({ failure, damage, unsearched }: FileResult): ThemeIcon | undefined {
  if (failure !== undefined) return new ThemeIcon('error', new ThemeColor('list.errorForeground'));
  return (damage ?? unsearched) && new ThemeIcon('warning', new ThemeColor('list.warningForeground'));
}

/** The message is a description, which is dimmer than the matches below it. */
function faultItem({ target, damage }: FileResult, message: string): TreeItem {
  const item = new TreeItem('');
  item.description = visible(damage ? `${statusLabels[damage.kind]}: ${message}` : message);
  item.tooltip = visible(message) + (damage ? '\nAll that decodes was searched.' : '');
  item.command = damage && {
    title: 'Show Overview',
    command: 'gzlens.showOverview',
    arguments: [
      target.source,
      { layers: target.layers, member: damage.entry === undefined ? damage.member : undefined },
    ],
  };
  return item;
}

function matchItem(node: MatchNode): TreeItem {
  const { line, column, preview } = node.match;
  const place = `Line ${formatNumber(line)}, column ${formatNumber(column + 1)}`;
  const item = new TreeItem(matchLabel(node.match));
  item.tooltip = `${place}\n${visible(preview.replaceAll('\t', ' ').trim())}`;
  item.command = { title: 'Open Match', command: openMatchCommand, arguments: [node] };
  return item;
}
