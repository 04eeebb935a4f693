import type { Content } from '../../../editor/messages';
import { load, save } from '../../view-state';
import type { Entry } from './entries';
import type { Grid } from './grid';
import type { Navigator, RowFinder, Whereabouts } from './navigator';
import { keyedByOffset, type TextSelection } from './selection';
import type { Viewport } from './viewport';

/** Which rows are listed, and how. */
export interface ListKind {
  isHex: boolean;
  isFiltered: boolean;
  grid?: Grid;
}

/** Keeps the user's place across a reload, and across a change of list. Keys differ from list to list, so it goes by offsets. */
export class PlaceKeeper {
  /** Where the user was when rows were last in view. */
  private here: Whereabouts;
  private readonly content: string;

  constructor(
    content: Content,
    private readonly viewport: Viewport,
    private readonly navigator: Navigator,
    isFollowing: boolean,
  ) {
    const place = load('place');
    this.content = JSON.stringify(content);
    if (place?.content === this.content) {
      viewport.position = place.position;
      navigator.selection = place.selection;
    }
    const { key: offset, lines } = viewport.position;
    this.here = { offset, line: 1, lines, selection: navigator.selection };
    navigator.isPinned = isFollowing && (place?.isPinned ?? true);
  }

  /** @param entry The row that is to keep its height on the screen. Filters that no line passes leave the place as it was. */
  note(entry: Entry | undefined): void {
    const { position, frame } = this.viewport;
    const { selection, isPinned } = this.navigator;
    const first = frame?.lines.at(0)?.entry;
    if (!frame || !first || !entry) return;
    const distance = frame.hidden - frame.lines.findIndex((line) => line.entry === entry);
    const { offset, line } = entry.row;
    this.here = { offset, line, lines: entry === first ? position.lines : distance, selection };
    save('place', {
      content: this.content,
      isPinned,
      position: { key: first.row.offset, lines: position.lines },
      selection: keyedByOffset(selection),
    });
  }

  /** Goes to the same place in the list that the viewport has just been given. */
  carryOver(before: ListKind, { isHex, isFiltered, grid }: ListKind, findRow: RowFinder): void {
    const { viewport, navigator } = this;
    const { offset, line } = this.here;
    const [lines, rowStart] = [Math.min(this.here.lines, 0), caretAt(offset, line)];
    // A column of text is no column of a table.
    const changesShape = grid !== before.grid && viewport.frame !== undefined;
    if (changesShape) this.here = { offset, line, lines, selection: rowStart };

    if (isFiltered) {
      navigator.carryOver(this.here, findRow);
    } else if ((before.isFiltered || changesShape) && !isHex) {
      navigator.drop();
      navigator.selection = keyedByOffset(this.here.selection);
      viewport.startAt({ key: offset, lines: this.here.lines });
      if (changesShape) navigator.keepCaret();
    } else if (before.isFiltered || viewport.frame?.lines.length) {
      viewport.position = { key: offset, lines };
      navigator.selection = rowStart;
      navigator.keepCaret();
    } else if (grid && navigator.selection.caret.offset < grid.facts.firstOffset) {
      navigator.selection = caretAt(grid.facts.firstOffset, grid.facts.dialect.firstLine);
    }
  }
}

function caretAt(offset: number, line: number): TextSelection {
  const caret = { key: offset, offset, line, column: 0 };
  return { anchor: caret, caret };
}
