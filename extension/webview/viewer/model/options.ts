import type { Query } from '../../../../worker/protocol';
import type { TextSelection } from './selection';
import type { Position } from './viewport';

/** What the user has chosen in the viewer. Where a choice is absent, the content or the settings decide. */
export interface ViewerOptions {
  encoding?: string;
  hex?: boolean;
  wrap?: boolean;
  isFinding: boolean;
  query: Query;
  filter: boolean;
}

export const defaultOptions: ViewerOptions = {
  isFinding: false,
  query: { pattern: '', ignoreCase: true },
  filter: false,
};

/** Where the user is, in the content that `content` names. */
export interface Place {
  content: string;
  position: Position;
  selection: TextSelection;
  isPinned: boolean;
}
