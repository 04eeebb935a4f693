import { useState } from 'preact/hooks';
import type { TreeChoice } from '../../worker/protocol';
import type { Content, PageParams } from '../editor/messages';
import { vscode } from './host';
import type { Place, TableOptions, ViewerOptions } from './viewer/model/options';

/** What the user has done to the page. VS Code keeps it while the tab is hidden, and across a reload. */
export interface ViewState {
  /** Absent until the user goes somewhere. Without layers, the innermost is shown. */
  place?: Partial<Content>;
  /** For a compressed tar: its members, in place of its entries. */
  showsMembers?: boolean;
  /** The chosen entry, by its path in the archive that is shown. */
  selected?: string;
  toggled: TreeChoice['toggled'];
  showsDetails?: boolean;
  /** For an image: its bytes or its source, in place of the picture. */
  showsSource?: boolean;
  /** The selected member. */
  member?: number;
  filter: string;
  /** The first row in view in the member list or the tree. */
  memberRow: number;

  isFollowing: boolean;
}

/** Each part of the page keeps its own state under a key. */
interface Saved {
  view?: ViewState;
  viewer?: ViewerOptions;
  place?: Place;
  table?: TableOptions;
  /** The time in view, which finds the place again after a rotation. */
  clock?: number;
  /** The panes that the user has folded or unfolded, by name. */
  folded?: Record<string, boolean>;
  /** The file as it was last seen, to tell whether `place` still holds. */
  seen?: PageParams<'describe'>['since'];
}

let saved = (vscode.getState() ?? {}) as Saved;

export function load<K extends keyof Saved>(key: K): Saved[K] {
  return saved[key];
}

export function save<K extends keyof Saved>(key: K, value: Saved[K]): void {
  if (JSON.stringify(value) === JSON.stringify(saved[key])) return;
  saved = { ...saved, [key]: value };
  vscode.setState(saved);
}

export type UpdateView = (change: Partial<ViewState>) => void;

/** The part of the state that means nothing in another layer. */
export const freshView = {
  member: undefined,
  selected: undefined,
  showsMembers: false,
  toggled: [],
  filter: '',
  memberRow: 0,
};

/** Selects a member and brings its row into view. */
export function viewOfMember(member: number | undefined): Partial<ViewState> {
  return { member, filter: '', memberRow: Math.max((member ?? 0) - 2, 0) };
}

/** Selects an entry, and opens the folders above it. */
export function viewOfEntry(selected: string, toggled: ViewState['toggled'] = []): Partial<ViewState> {
  const above = [...selected.matchAll(/\//g)].map(({ index }): [string, boolean] => [
    selected.slice(0, index),
    true,
  ]);
  return { selected, showsSource: undefined, filter: '', toggled: [...new Map([...toggled, ...above])] };
}

export function useViewState(): [ViewState, UpdateView] {
  const initial = { ...freshView, isFollowing: false };
  const [view, setView] = useState<ViewState>({ ...initial, ...load('view') });
  const update: UpdateView = (change) => {
    const next = { ...initial, ...load('view'), ...change };
    save('view', next);
    setView(next);
  };
  return [view, update];
}
