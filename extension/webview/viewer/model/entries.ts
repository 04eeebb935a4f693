import type { Cells, Mark, Page, Row } from '../../../../worker/protocol';

/** A row's values are in the order of the grid's columns. */
export interface GridCells extends Pick<Cells, 'aside' | 'flaw'> {
  values: (string | undefined)[];
}

/** A row with its place in the list that is shown. */
export interface Entry {
  /** Orders the entries: the row's offset, or with filters, how many keys the kept rows before it take. */
  key: number;
  /** How many keys it covers. */
  span: number;
  row: Row;
  /** Only a row of a table has these. Its text is empty, and its matches count in columns. */
  cells?: GridCells;
  /** What is drawn on lines of its own, above and below the row. */
  above: Mark[];
  below: Mark[];
  /** A member that starts here, and is too small for a divider. */
  tick?: number;
}

/** Dividers give way in a page with more members than this, and fewer rows to each. */
const crowd = { members: 4, rows: 10 };
const mostMarksToARow = 4;

export function entriesOf({ rows, marks }: Page): Entry[] {
  const entries = rows.map((row): Entry => ({
    key: row.offset,
    span: row.length,
    row,
    above: [],
    below: [],
  }));
  if (entries.length === 0) return entries;
  const members = marks.filter((mark) => 'member' in mark).length;
  const isCrowded = members > crowd.members && rows.length < members * crowd.rows;

  let index = 0;
  for (const mark of marks) {
    while (index + 1 < entries.length && entries[index + 1].key <= mark.offset) index++;
    const entry = entries[index];
    if ('member' in mark && isCrowded) {
      entry.tick ??= mark.member;
      continue;
    }
    // A member is announced before its first byte, and damage after the last byte before it.
    const isAbove = 'member' in mark ? mark.offset < entry.key + entry.span : mark.offset <= entry.key;
    const side = isAbove ? entry.above : entry.below;
    if (side.length < mostMarksToARow) side.push(mark);
  }
  return entries;
}
