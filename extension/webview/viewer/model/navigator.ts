import type { FoundMatch } from '../../../../worker/protocol';
import type { Motion } from './motions';
import type { Lookup } from './row-store';
import { beyond, origin, type Point, pointIn, type TextSelection } from './selection';
import type { Viewport } from './viewport';

/** A move that may have to wait for rows or for the scan. It is tried at each change until it returns true. */
interface Move {
  attempt: () => boolean;
  /** What to tell the user if it takes a while. */
  waitingFor?: string;
  /** Whether no rows are to show meanwhile. */
  holdsView?: boolean;
}

/** Where the user is, in terms that hold in any list of rows. */
export interface Whereabouts {
  /** The row that is to keep its height on the screen, and the distance from it as in a `Position`. */
  offset: number;
  line: number;
  lines: number;
  selection: TextSelection;
}

/** The row that holds a content offset, or the nearest that is shown. */
export type RowFinder = (offset: number) => Lookup;

/** Moves the view and the selection. A new move takes the place of one that is still waiting. */
export class Navigator {
  selection: TextSelection = { anchor: origin, caret: origin };
  /** Counts the times that the caret should be scrolled to sideways. */
  caretReveals = 0;
  /** Whether the view keeps to the end as that moves. */
  isPinned = false;
  /** Whether the last move was the user's own, and not a jump that another part of the page asked for. */
  isByUser = true;
  /** See `upOrDown`. */
  goal: { characters?: number } = {};
  private move: Move | undefined;
  private abort = new AbortController();

  constructor(
    private readonly viewport: Viewport,
    private readonly onChange: () => void,
  ) {}

  get waitingFor(): string | undefined {
    return this.move?.waitingFor;
  }

  /** Aborts when the present move is given up. */
  get signal(): AbortSignal {
    return this.abort.signal;
  }

  get isMoving(): boolean {
    return this.move !== undefined;
  }

  /** Goes on with the waiting move, and settles the view. */
  advance(): void {
    if (this.move?.attempt()) this.move = undefined;
    if (this.move?.holdsView) return;
    if (this.isPinned && this.viewport.store.source.extent().done) this.viewport.scrollToEnd();
    this.viewport.settle();
  }

  begin(attempt: () => boolean, waitingFor?: string): void {
    this.drop();
    this.move = { attempt, waitingFor };
    this.isPinned = false;
    this.isByUser = true;
    this.onChange();
  }

  /** Gives up the waiting move. */
  drop(): void {
    this.abort.abort();
    this.abort = new AbortController();
    this.move = undefined;
  }

  /** After the rows or their layout have changed: puts the caret in the row that now covers it, and shows that. */
  keepCaret(): void {
    this.drop();
    const attempt = (): boolean => {
      const { caret } = this.selection;
      const entry = this.entryAt(caret.key);
      if (typeof entry === 'string') return entry === 'none';
      this.viewport.settle();
      if (!this.viewport.isSettled) return false;
      this.placeCaret(pointIn(entry, caret.column), entry.row.offset === caret.offset, 'nearest');
      return true;
    };
    this.move = { attempt };
  }

  /** After the filters have changed: goes to the same place. What they hide gives way to the next row that shows. */
  carryOver({ offset, lines, selection }: Whereabouts, find: RowFinder): void {
    this.drop();
    this.viewport.startAt({ key: 0, lines: 0 });
    this.selection = { anchor: { ...selection.anchor, key: 0 }, caret: { ...selection.caret, key: 0 } };
    const carried = (point: Point): Point | undefined => {
      if (point.offset === beyond) return point;
      const entry = find(point.offset);
      if (typeof entry === 'string') return undefined;
      return pointIn(entry, entry.row.offset === point.offset || entry.cells ? point.column : 0);
    };
    const attempt = (): boolean => {
      const entry = find(offset);
      const [anchor, caret] = [carried(selection.anchor), carried(selection.caret)];
      if (typeof entry === 'string' || !anchor || !caret) return entry === 'none';
      this.viewport.position = {
        key: entry.key,
        lines: entry.row.offset === offset ? lines : Math.min(lines, 0),
      };
      this.selection = { anchor, caret };
      return true;
    };
    this.move = {
      attempt,
      waitingFor: offset > 0 ? 'this place' : 'the first line that passes',
      holdsView: true,
    };
  }

  cancel(): void {
    this.begin(() => true);
  }

  scrollBy(lines: number): void {
    this.viewport.scrollBy(lines);
    this.cancel();
  }

  /** For the scrollbar. A drag lets each place show before it goes to the next, or none ever would. */
  scrollToKey(key: number): void {
    const { viewport } = this;
    this.begin(() => {
      viewport.settle();
      if (!viewport.isSettled) return false;
      const reachable = Math.max(Math.min(key, viewport.store.source.extent().known - 1), 0);
      const entry = viewport.store.at(reachable);
      const share = typeof entry === 'string' ? 0 : Math.max(reachable - entry.key, 0) / entry.span;
      const lines = typeof entry === 'string' ? 0 : share * viewport.layout.linesOf(entry).length;
      viewport.position = { key: reachable, lines };
      return true;
    });
  }

  scrollToEnd(): void {
    this.begin(() => {
      const { done } = this.viewport.store.source.extent();
      if (done) this.viewport.scrollToEnd();
      return done;
    }, 'the end');
  }

  select(selection: TextSelection): void {
    this.selection = selection;
    this.goal = {};
    this.cancel();
  }

  /** @param scroll How far the view moves along, in screen lines. */
  moveCaret(motion: Motion, extend: boolean, scroll = 0): void {
    this.begin(() => {
      const { caret } = this.selection;
      const entry = this.viewport.store.at(caret.key);
      if (typeof entry === 'string') return entry === 'none';
      const point = motion(this.viewport, entry, caret.column);
      if (!point) return false;
      this.viewport.scrollBy(scroll);
      this.placeCaret(point, extend, 'nearest');
      return true;
    });
  }

  /** Puts the caret in a row, once `find` gives that. */
  goTo(
    find: () => Lookup,
    options: { column?: number; extend?: boolean; atTop?: boolean; waitingFor?: string } = {},
  ): void {
    this.goal = {};
    this.begin(() => {
      const entry = find();
      if (typeof entry === 'string') return entry === 'none';
      this.placeCaret(pointIn(entry, options.column ?? 0), options.extend ?? false, 'middle');
      if (options.atTop) this.viewport.position = { key: entry.key, lines: 0 };
      return true;
    }, options.waitingFor);
  }

  goToEnd(extend: boolean): void {
    this.goal = {};
    this.begin(() => {
      const { known, done } = this.viewport.store.source.extent();
      const entry = this.entryAt(done ? known - 1 : undefined);
      if (typeof entry === 'string') return entry === 'none';
      this.placeCaret(
        pointIn(entry, entry.cells ? this.selection.caret.column : extend ? Infinity : 0),
        extend,
        'nearest',
      );
      this.viewport.scrollToEnd();
      return true;
    }, 'the end');
  }

  /** Shows the match's row at once, and selects the match when the row comes back with it. */
  goToMatch(match: FoundMatch, find: RowFinder): void {
    let isShown = false;
    this.begin(() => {
      const entry = find(match.offset);
      if (typeof entry === 'string' || entry.row.offset + entry.row.length <= match.offset) return false;
      const found = entry.row.matches?.find(({ index }) => index === match.index);
      if (found || !isShown) this.placeCaret(pointIn(entry, found?.start ?? 0), false, 'middle');
      if (found) this.placeCaret(pointIn(entry, found.end), true, 'middle');
      isShown = true;
      return found !== undefined;
    });
  }

  private entryAt(key: number | undefined): Lookup {
    return key === undefined ? 'pending' : this.viewport.store.at(key);
  }

  private placeCaret(caret: Point, extend: boolean, where: 'nearest' | 'middle'): void {
    this.selection = { anchor: extend ? this.selection.anchor : caret, caret };
    this.caretReveals++;
    const entry = this.viewport.store.at(caret.key);
    if (typeof entry !== 'string')
      this.viewport.reveal(this.viewport.layout.lineAt(entry, caret.column), where);
  }
}
