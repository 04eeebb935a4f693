import type { Filter, TableFacts } from '../../../../worker/protocol';
import type { Content } from '../../../editor/messages';
import { isLogName } from '../../../text/names';
import { load, save } from '../../view-state';
import { asStored } from '../text/as-stored';
import { Grid } from './grid';
import type { TableOptions } from './options';

/** Whether some content is a table, and how the user wants to see it. */
export class TableState {
  /** Null if the content is no table, and absent until the worker has judged it. */
  grid: Grid | null | undefined;
  options: TableOptions;

  constructor(
    content: Content,
    /** What the content is called, without the suffix of a compression. */
    readonly name: string,
    private readonly onChange: () => void,
  ) {
    const stored = load('table');
    const fresh = { content: JSON.stringify(content), widths: {}, hidden: [] };
    this.options = stored?.content === fresh.content ? stored : fresh;
  }

  /** A log opens as text, though its records may be JSON. */
  get isWanted(): boolean {
    return this.options.showsTable ?? !isLogName(this.name);
  }

  choose(change: Partial<TableOptions>): void {
    this.options = { ...this.options, ...change };
    save('table', this.options);
    this.onChange();
  }

  /** The grid stays while a growing file has the same layout, so that its columns keep their places. */
  take(facts: TableFacts | null): void {
    const layoutOf = (table: TableFacts): string =>
      JSON.stringify([
        table.dialect,
        table.firstOffset,
        table.dialect.delimiter && table.columns.map(({ name }) => name),
      ]);
    if (!facts || !this.grid || layoutOf(facts) !== layoutOf(this.grid.facts))
      this.grid = facts && new Grid(facts);
  }

  /** In a table, and with a filter by a column, filters keep or drop whole rows. */
  adapt(filters: Filter[]): Filter[] {
    const { grid, isWanted } = this;
    const own = filters.filter((filter) => this.allows(filter));
    if (!grid || !own.some(({ kind }) => isWanted || kind === 'column')) return own;
    const dialect = isWanted ? grid.facts.dialect : undefined;
    return [grid.rowsFilter, ...own.map((each) => (each.kind === 'text' ? asStored(each, dialect) : each))];
  }

  /** A filter by a column that this content does not have means nothing here. */
  allows(filter: Filter): boolean {
    return filter.kind !== 'rows' && (filter.kind !== 'column' || this.grid?.suits(filter) === true);
  }
}
