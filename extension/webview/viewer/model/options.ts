import {
  type ColumnId,
  type Filter,
  isFilter,
  type Query,
  type TableChoice,
  textFilter,
} from '../../../../worker/protocol';
import type { TextSelection } from './selection';
import type { Position } from './viewport';

/** What the user has chosen in the viewer. Where a choice is absent, the content or the settings decide. */
export interface ViewerOptions {
  encoding?: string;
  hex?: boolean;
  wrap?: boolean;
  isFinding: boolean;
  query: Query;
  filters: Filter[];
  /** Whether all lines show for now, though there are filters. */
  pausesFilters: boolean;
  /** Whether the pane with the caret's record is open. */
  showsRecord?: boolean;
  /** In pixels. */
  paneWidth?: number;
}

/** What the user has done to the table of the content that `content` names. */
export interface TableOptions {
  content: string;
  showsTable?: boolean;
  choice?: TableChoice;
  /** In characters, by the JSON of the column's id. */
  widths: Partial<Record<string, number>>;
  hidden: ColumnId[];
}

const defaultOptions: ViewerOptions = {
  isFinding: false,
  query: { pattern: '', ignoreCase: true },
  filters: [],
  pausesFilters: false,
};

/** Stored options may have `filter` in place of `filters`. It makes the query of an open find box the one filter. */
export function optionsFrom(stored: Partial<ViewerOptions> & { filter?: boolean } = {}): ViewerOptions {
  const { filter, ...options } = { ...defaultOptions, ...stored };
  const { isFinding, query } = options;
  const filters = filter && isFinding && query.pattern ? [textFilter(query)] : options.filters;
  return { ...options, filters: filters.filter(isFilter) };
}

/** Where the user is, in the content that `content` names. Its keys are content offsets, also while filters are on. */
export interface Place {
  content: string;
  position: Position;
  selection: TextSelection;
  isPinned: boolean;
}
