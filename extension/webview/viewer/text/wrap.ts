/** Wraps by counting character cells, as the text editor does, so a row's height is known without drawing it. */
import { isSpelledOut, type Run } from './runs';

const wide =
  /[\u1100-\u115f\u2e80-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3ffff}\p{Emoji_Presentation}]/u;
const combining = /[\p{M}\u200d]/u;

/** Calls `visit` for each character that is drawn, with its column and its width in cells. */
function eachCharacter(runs: Run[], visit: (column: number, character: string, cells: number) => void): void {
  for (const run of runs) {
    if (isSpelledOut(run)) {
      visit(run.start, run.text, run.text.length);
      continue;
    }
    let column = run.start;
    for (const character of run.text) {
      if (character < '\u0300') visit(column, character, 1);
      else if (!combining.test(character)) visit(column, character, wide.test(character) ? 2 : 1);
      column += character.length;
    }
  }
}

/** The column at which each screen line starts. Lines break after a space where there is one. */
export function lineStarts(runs: Run[], width: number, tabSize: number): number[] {
  const starts = [0];
  let used = 0;
  let word = { column: 0, used: 0 };
  let afterSpace = false;
  eachCharacter(runs, (column, character, cells) => {
    const isSpace = character === ' ' || character === '\t';
    if (afterSpace && !isSpace) word = { column, used };
    afterSpace = isSpace;
    const needed = (): number => (character === '\t' ? tabSize - (used % tabSize) : cells);
    // One space may hang over the edge.
    while (used > 0 && used + needed() > width + (character === ' ' ? 1 : 0)) {
      if (word.used === 0) word = { column, used };
      starts.push(word.column);
      used -= word.used;
      word.used = 0;
    }
    used += needed();
  });
  return starts;
}

/** The columns at which the caret may stand: never inside a character or a colour code. */
export function caretStops(runs: Run[], length: number): number[] {
  const stops: number[] = [];
  eachCharacter(runs, (column) => stops.push(column));
  if (stops.length > 0) stops[0] = 0;
  return [...stops, length];
}
