import { useState } from 'preact/hooks';
import type { PageParams } from '../editor/messages';
import { vscode } from './host';
import type { Place, ViewerOptions } from './viewer/model/options';

/** What the user has done to the page. VS Code keeps it while the tab is hidden, and across a reload. */
export interface ViewState {
  /** Absent until the user chooses a layer: the innermost is shown. */
  layers?: number;
  /** The member whose header is shown. */
  member?: number;
  filter: string;
  /** The first row in view in the member list. */
  memberRow: number;
  /** How many rows the member list may show. */
  memberRows: number;
  isFollowing: boolean;
}

/** Each part of the page keeps its own state under a key. */
interface Saved {
  view?: ViewState;
  viewer?: ViewerOptions;
  place?: Place;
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
export const freshView = { member: undefined, filter: '', memberRow: 0 };

/** Selects a member and brings its row into view. */
export function viewOfMember(member: number | undefined): Partial<ViewState> {
  return { member, filter: '', memberRow: Math.max((member ?? 0) - 2, 0) };
}

export function useViewState(): [ViewState, UpdateView] {
  const initial = { ...freshView, memberRows: 5, isFollowing: false };
  const [view, setView] = useState<ViewState>(load('view') ?? initial);
  const update: UpdateView = (change) => {
    const next = { ...(load('view') ?? initial), ...change };
    save('view', next);
    setView(next);
  };
  return [view, update];
}
