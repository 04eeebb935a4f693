/** Where a key takes the caret. Each motion gives nothing while a row that it needs is on its way. */
import { caretStops } from '../text/wrap';
import type { Entry } from './entries';
import type { TextLine } from './layout';
import { type Point, pointIn, wordsOf } from './selection';
import type { Viewport } from './viewport';

export type Motion = (viewport: Viewport, entry: Entry, column: number) => Point | undefined;

function stopsOf({ entry, runs, start, end }: TextLine): number[] {
  const { length } = entry.row.text;
  return caretStops(runs, length).filter((stop) => stop >= start && (stop < end || end === length));
}

export function sideways(direction: 1 | -1, byWord: boolean): Motion {
  return ({ store, layout }, entry, column) => {
    const { text } = entry.row;
    const words = wordsOf(text).filter(({ start }) => /\S/.test(text[start]));
    const stops = byWord
      ? [0, ...words.map(({ start, end }) => (direction > 0 ? end : start)), text.length]
      : caretStops(layout.lineAt(entry, 0).runs, text.length);
    const stop =
      direction > 0 ? stops.find((each) => each > column) : stops.findLast((each) => each < column);
    if (stop !== undefined) return pointIn(entry, stop);
    const neighbour = store.beside(entry, direction);
    if (neighbour === 'pending') return undefined;
    return neighbour === 'none' ? pointIn(entry, column) : pointIn(neighbour, direction > 0 ? 0 : Infinity);
  };
}

/** @param goal How many characters into its screen line the caret wants to be. It is set if it is not yet. */
export function upOrDown(lines: number, goal: { characters?: number }): Motion {
  return ({ store, layout }, from, column) => {
    const start = layout.lineAt(from, column);
    goal.characters ??= stopsOf(start).filter((stop) => stop < column).length;
    let entry = from;
    let place = layout.textLinesOf(entry).indexOf(start) + lines;
    while (place < 0 || place >= layout.textLinesOf(entry).length) {
      const neighbour = store.beside(entry, place < 0 ? -1 : 1);
      if (neighbour === 'pending') return undefined;
      if (neighbour === 'none') return pointIn(entry, place < 0 ? 0 : Infinity);
      place += place < 0 ? layout.textLinesOf(neighbour).length : -layout.textLinesOf(entry).length;
      entry = neighbour;
    }
    const stops = stopsOf(layout.textLinesOf(entry)[place]);
    return pointIn(entry, stops.at(goal.characters) ?? stops.at(-1) ?? 0);
  };
}

/** Keeps the column, as in a table. */
export function rowsAway(count: number): Motion {
  return ({ store }, from, column) => {
    let entry = from;
    for (let left = Math.abs(count); left > 0; left--) {
      const neighbour = store.beside(entry, count < 0 ? -1 : 1);
      if (neighbour === 'pending') return undefined;
      if (neighbour === 'none') break;
      entry = neighbour;
    }
    return pointIn(entry, column);
  };
}

export function toColumn(column: number): Motion {
  return (_, entry) => pointIn(entry, column);
}
