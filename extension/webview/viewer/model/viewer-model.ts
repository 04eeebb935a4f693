import type { Filter, TableFacts } from '../../../../worker/protocol';
import type { Content, ContentView } from '../../../editor/messages';
import { load, save } from '../../view-state';
import { asStored } from '../text/as-stored';
import type { Entry } from './entries';
import type { Grid } from './grid';
import { keptRowFinder } from './kept-row-finder';
import { Layout } from './layout';
import { Navigator, type RowFinder } from './navigator';
import { optionsFrom, type ViewerOptions } from './options';
import { type ListKind, PlaceKeeper } from './place-keeper';
import { RowStore } from './row-store';
import { Search } from './search';
import { allRows, type Extent, keptRows } from './sources';
import { TableState } from './table-state';
import { Viewport } from './viewport';

/** What the viewer is told by the page around it, and by its own size. */
export interface Surroundings {
  extent: Extent;
  isFollowing: boolean;
  hasSeveralMembers: boolean;
  wrapsByDefault: boolean;
  tabSize: number;
  /** The room for text, in character cells and screen lines. */
  width: number;
  height: number;
}

/** The state of one viewer. Whatever changes it calls `refresh`, which makes everything else agree. */
export class ViewerModel {
  options: ViewerOptions = optionsFrom(load('viewer'));
  /** Absent until the worker has judged the content. */
  form: { encoding: string; binary: boolean; lineEnd: string } | undefined;
  /** Whether filters keep whole records. It is absent until the worker has judged the content. */
  isLog: boolean | undefined;
  readonly table: TableState;
  readonly search = new Search(() => this.refresh());
  readonly viewport: Viewport;
  readonly navigator: Navigator;
  /** Finds the lines that pass the filters. */
  readonly filtering = new Search(() => this.refresh());
  findRow: RowFinder = (offset) => this.viewport.store.at(offset);
  /** Something to tell the user, until the move that it is about has given way to another. */
  note: { text: string; signal: AbortSignal; showAll?: () => void } | undefined;
  private readonly place: PlaceKeeper;
  private listed: ListKind & { text: string } = { text: '', isHex: false, isFiltered: false };
  /** Counts the times that a growing file has turned out to be a log after all, or not to be one. */
  private verdicts = 0;
  private isDisposed = false;

  constructor(
    readonly content: Content,
    name: string,
    public surroundings: Surroundings,
    private readonly onChange: () => void,
  ) {
    this.table = new TableState(content, name, () => this.refresh());
    this.viewport = new Viewport(
      this.newStore(),
      new Layout({ tabSize: 4, hex: false, dividesFirst: false }),
    );
    this.navigator = new Navigator(this.viewport, () => this.refresh());
    this.place = new PlaceKeeper(content, this.viewport, this.navigator, surroundings.isFollowing);
  }

  get view(): ContentView {
    return { ...this.content, encoding: this.options.encoding };
  }

  /** The filters that apply now. */
  get filters(): Filter[] {
    return this.options.pausesFilters ? [] : this.table.adapt(this.options.filters);
  }

  /** Those within which the find box searches. A table's header is no row, so it has no matches. */
  get searchFilters(): Filter[] {
    return this.shownGrid && !this.isFiltered ? [this.shownGrid.rowsFilter] : this.filters;
  }

  /** Absent while the content shows as text or as bytes. */
  get shownGrid(): Grid | undefined {
    return this.table.isWanted && !this.isHex ? (this.table.grid ?? undefined) : undefined;
  }

  get isFiltered(): boolean {
    return this.filters.length > 0;
  }

  /** That of the caret's row, since it can change within the content. */
  get encoding(): string {
    return this.currentEntry?.row.encoding ?? this.form?.encoding ?? 'utf8';
  }

  get isHex(): boolean {
    return !this.isFiltered && (this.options.hex ?? this.form?.binary ?? false);
  }

  get wraps(): boolean {
    return !this.isHex && !this.shownGrid && (this.options.wrap ?? this.surroundings.wrapsByDefault);
  }

  /** The caret's row while that is in view, else the first row in view. */
  get currentEntry(): Entry | undefined {
    const lines = this.viewport.frame?.lines ?? [];
    return (lines.find(({ entry }) => this.hasCaret(entry)) ?? lines.at(0))?.entry;
  }

  /** The member at the caret while that is in view, else at the first row in view. */
  get member(): number | undefined {
    const entry = this.currentEntry;
    const column = entry && this.hasCaret(entry) ? this.navigator.selection.caret.column : -1;
    return entry?.row.memberStarts?.findLast((start) => start.column <= column)?.member ?? entry?.row.member;
  }

  choose(change: Partial<ViewerOptions>): void {
    this.options = { ...this.options, ...change };
    save('viewer', this.options);
    this.refresh();
  }

  takeAsLog(isLog: boolean): void {
    if (this.isLog === !isLog) this.verdicts++;
    this.isLog = isLog;
    this.refresh();
  }

  takeAsTable(facts: TableFacts | null): void {
    this.table.take(facts);
    this.choose({ filters: this.options.filters.filter((filter) => this.table.allows(filter)) });
  }

  /** Shows a note until the next move. */
  tell(text: string): void {
    this.note = { text, signal: this.navigator.signal };
    this.refresh();
  }

  surround(change: Partial<Surroundings>): void {
    const before = this.surroundings;
    const now = (this.surroundings = { ...before, ...change });
    if (now.extent.version !== before.extent.version) {
      this.viewport.store.error = undefined;
      this.filtering.grow();
      this.search.grow();
    }
    // A box that opens above the text must not push the caret out of view.
    const caretLine = this.viewport.frame?.lines.findLastIndex(({ entry }) => this.hasCaret(entry)) ?? -1;
    if (now.height < before.height && caretLine + 1 > now.height && !this.navigator.isMoving)
      this.viewport.scrollBy(Math.min(before.height - now.height, caretLine + 1 - Math.floor(now.height)));
    if (now.isFollowing === before.isFollowing) this.refresh();
    else if (now.isFollowing) this.navigator.goToEnd(false);
    else this.navigator.cancel();
  }

  refresh(): void {
    if (this.isDisposed) return;
    const { viewport, navigator, surroundings } = this;
    this.chooseList();
    this.chooseLayout();
    viewport.height = surroundings.height;
    if ((this.form && this.table.grid !== undefined) || this.options.hex) navigator.advance();
    viewport.store.sweep();
    if (viewport.isSettled) {
      if (surroundings.isFollowing && viewport.frame?.atEnd && !navigator.isMoving) navigator.isPinned = true;
      this.place.note(this.currentEntry);
    }
    this.onChange();
  }

  dispose(): void {
    this.isDisposed = true;
    this.filtering.stop();
    this.search.stop();
    this.viewport.store.dispose();
  }

  /** Searches for what the find box holds, within the lines that pass the filters. */
  startSearch(): void {
    const { isFinding } = this.options;
    const query = asStored(this.options.query, this.shownGrid?.facts.dialect);
    this.search.start(
      isFinding && query.pattern ? { ...this.view, query, filters: this.searchFilters } : undefined,
    );
  }

  private hasCaret({ row }: Entry): boolean {
    return row.offset === this.navigator.selection.caret.offset;
  }

  private newStore(): RowStore {
    const { view, filters, search, shownGrid } = this;
    const source = this.isFiltered
      ? keptRows({ ...view, filters }, shownGrid, this.filtering, search)
      : allRows(view, shownGrid ?? (this.isHex ? 'hex' : 'text'), search, () => this.surroundings.extent);
    return new RowStore(source, () => this.refresh());
  }

  private chooseList(): void {
    const { viewport, navigator, view, filters, isHex, isFiltered, shownGrid: grid, listed: before } = this;
    // After lone CRs, the scan may yet come to an LF. The rows and the matches are then of other lines.
    const text = JSON.stringify([
      view,
      filters,
      this.searchFilters,
      !grid,
      this.form?.lineEnd === '\r',
      this.verdicts,
    ]);
    if (text === before.text && isHex === before.isHex && grid === before.grid) return;
    this.listed = { text, isHex, isFiltered, grid };
    if (text !== before.text) {
      this.filtering.start(isFiltered ? { ...view, filters } : undefined);
      this.startSearch();
    }
    viewport.store.dispose();
    const store = (viewport.store = this.newStore());
    this.findRow = isFiltered
      ? keptRowFinder({ ...view, filters }, store, navigator, () => this.refresh())
      : (offset) => store.at(offset);
    this.place.carryOver(before, this.listed, this.findRow);
  }

  private chooseLayout(): void {
    const { width, tabSize, hasSeveralMembers: dividesFirst } = this.surroundings;
    const options = { width: this.wraps ? width : undefined, tabSize, hex: this.isHex, dividesFirst };
    const { viewport, navigator } = this;
    if (JSON.stringify(options) === JSON.stringify(viewport.layout.options)) return;
    // The first row may take fewer lines now.
    if (
      viewport.isSettled &&
      viewport.layout.options.width &&
      options.width !== viewport.layout.options.width
    )
      viewport.position = { ...viewport.position, lines: 0 };
    const togglesWrap = (options.width === undefined) !== (viewport.layout.options.width === undefined);
    const showsCaret = this.currentEntry?.row.offset === navigator.selection.caret.offset;
    if (togglesWrap && showsCaret && !navigator.isMoving) navigator.keepCaret();
    viewport.layout = new Layout(options);
  }
}
