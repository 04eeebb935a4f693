import type { Query } from '../../../../worker/protocol';
import type { Content, ContentView } from '../../../editor/messages';
import { load, save } from '../../view-state';
import type { Entry } from './entries';
import { Layout } from './layout';
import { Navigator } from './navigator';
import { defaultOptions, type ViewerOptions } from './options';
import { RowStore } from './row-store';
import { Search } from './search';
import { origin } from './selection';
import { allRows, type Extent, matchingLines } from './sources';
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
  options: ViewerOptions = load('viewer') ?? defaultOptions;
  /** Absent until the worker has judged the content. */
  form: { encoding: string; binary: boolean; lineEnd: string } | undefined;
  readonly search = new Search(() => this.refresh());
  readonly viewport: Viewport;
  readonly navigator: Navigator;
  /** The query whose lines are shown in place of all rows. */
  filter: Query | undefined;
  private list = '';
  private isDisposed = false;

  constructor(
    readonly content: Content,
    public surroundings: Surroundings,
    private readonly onChange: () => void,
  ) {
    this.viewport = new Viewport(
      this.newStore(),
      new Layout({ tabSize: 4, hex: false, dividesFirst: false }),
    );
    this.navigator = new Navigator(this.viewport, () => this.refresh());
    const place = load('place');
    if (place?.content === JSON.stringify(content)) {
      this.viewport.position = place.position;
      this.navigator.selection = place.selection;
    }
    this.navigator.isPinned = surroundings.isFollowing && (place?.isPinned ?? true);
  }

  get view(): ContentView {
    return { ...this.content, encoding: this.options.encoding };
  }

  /** That of the caret's row, since it can change within the content. */
  get encoding(): string {
    return this.currentEntry?.row.encoding ?? this.form?.encoding ?? 'utf8';
  }

  get isHex(): boolean {
    return !this.filter && (this.options.hex ?? this.form?.binary ?? false);
  }

  get wraps(): boolean {
    return !this.isHex && (this.options.wrap ?? this.surroundings.wrapsByDefault);
  }

  /** The caret's row while that is in view, else the first row in view. */
  get currentEntry(): Entry | undefined {
    const lines = this.viewport.frame?.lines ?? [];
    const { offset } = this.navigator.selection.caret;
    return (lines.find(({ entry }) => entry.row.offset === offset) ?? lines.at(0))?.entry;
  }

  choose(change: Partial<ViewerOptions>): void {
    this.options = { ...this.options, ...change };
    save('viewer', this.options);
    this.refresh();
  }

  surround(change: Partial<Surroundings>): void {
    const before = this.surroundings;
    const now = (this.surroundings = { ...before, ...change });
    if (now.extent.version !== before.extent.version) {
      this.viewport.store.error = undefined;
      this.search.grow();
    }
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
    if (this.form || this.options.hex !== undefined) navigator.advance();
    viewport.store.sweep();
    if (viewport.isSettled) {
      if (surroundings.isFollowing && viewport.frame?.atEnd && !navigator.isMoving) navigator.isPinned = true;
      this.savePlace();
    }
    this.onChange();
  }

  dispose(): void {
    this.isDisposed = true;
    this.search.stop();
    this.viewport.store.dispose();
  }

  private newStore(): RowStore {
    const { view, filter, search } = this;
    const source = filter
      ? matchingLines(view, filter, search)
      : allRows(view, this.isHex, search, () => this.surroundings.extent);
    return new RowStore(source, () => this.refresh());
  }

  /** Rows differ from list to list, so only an offset is carried over. */
  private chooseList(): void {
    const { viewport, navigator } = this;
    const wasFiltered = this.filter !== undefined;
    this.filter = this.options.filter ? this.search.activeQuery : undefined;
    const list = JSON.stringify([this.view, this.isHex, this.filter, this.form?.lineEnd === '\r']);
    if (list === this.list) return;
    this.list = list;
    const entry = this.currentEntry;
    viewport.store.dispose();
    viewport.store = this.newStore();
    if (!entry && !wasFiltered && !this.filter) return;

    const { offset = 0, line = 1 } = entry?.row ?? {};
    const key = this.filter ? (this.search.current?.lineIndex ?? 0) : offset;
    const lines = -(viewport.frame?.lines.findIndex((each) => each.entry === entry) ?? 0);
    const caret = { key, offset, line, column: 0 };
    viewport.position = { key, lines: Math.min(lines, 0) };
    navigator.selection = { anchor: caret, caret };
    navigator.keepCaret();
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

  /** It is kept in terms of all rows, since the matching lines have to be found again. */
  private savePlace(): void {
    const { position, frame } = this.viewport;
    const { selection, isPinned } = this.navigator;
    const offset = frame?.lines.at(0)?.entry.row.offset ?? 0;
    save('place', {
      content: JSON.stringify(this.content),
      isPinned,
      position: this.filter ? { key: offset, lines: 0 } : position,
      selection: this.filter ? { anchor: origin, caret: origin } : selection,
    });
  }
}
