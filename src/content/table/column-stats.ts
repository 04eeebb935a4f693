/**
 * Sums up a column in bounded memory. Frequent values are counted as Misra and Gries do it: when there are too many
 * counters, all go down by the same amount. A count is then too low by at most the sum of those amounts.
 */
import { createHash } from '../../platform/crypto';
import { compareNumbers, isEmptyCell, isUnknown, numberIn } from './values';

const maxCounters = 50_000;
/** A longer value is known by its start and a digest of all of it. */
const maxValueLength = 200;
const listedCount = 10;

/** The least and the greatest value, as written. */
interface Extremes {
  min: string;
  max: string;
}

/** It is plain data, so that it can be sent between threads. */
export interface ColumnTally {
  count: number;
  emptyCount: number;
  numberCount: number;
  numbers?: Extremes;
  texts?: Extremes;
  counters: Map<string, number>;
  /** By how much a counter may be too low. */
  error: number;
}

export interface ColumnStats
  extends Pick<ColumnTally, 'count' | 'emptyCount' | 'numberCount' | 'error'>, Partial<Extremes> {
  /** Whether the extremes are those of the numbers, because most known values are numbers. */
  isNumeric: boolean;
  /** How many different values there are. With an `error`, there are more. */
  distinctCount: number;
  /** The most frequent first. `isCut` says that the value is only the start of a longer one. */
  frequent: { value: string; count: number; isCut: boolean }[];
}

export function emptyTally(): ColumnTally {
  return { count: 0, emptyCount: 0, numberCount: 0, counters: new Map(), error: 0 };
}

export function tallyOf(cells: (string | undefined)[], decimalComma: boolean): ColumnTally {
  const tally = { ...emptyTally(), count: cells.length };
  const { counters } = tally;
  for (const cell of cells) {
    if (cell === undefined || isEmptyCell(cell)) {
      tally.emptyCount++;
      continue;
    }
    const key = cell.length > maxValueLength ? shortened(cell) : cell;
    counters.set(key, (counters.get(key) ?? 0) + 1);
  }
  let [least, greatest] = ['', ''];
  for (const [value, count] of counters) {
    tally.texts = widen(tally.texts, { min: value, max: value }, compareTexts);
    const number = numberIn(value, decimalComma);
    if (number === undefined) continue;
    tally.numberCount += count;
    const numbers = (tally.numbers ??= { min: value, max: value });
    if (!least || compareNumbers(number, least) < 0) [least, numbers.min] = [number, value];
    if (!greatest || compareNumbers(number, greatest) > 0) [greatest, numbers.max] = [number, value];
  }
  return tally;
}

export function addTally(tally: ColumnTally, other: ColumnTally, decimalComma: boolean): void {
  const { counters } = tally;
  for (const key of ['count', 'emptyCount', 'numberCount'] as const) tally[key] += other[key];
  tally.texts = widen(tally.texts, other.texts, compareTexts);
  tally.numbers = widen(tally.numbers, other.numbers, (a, b) =>
    compareNumbers(numberIn(a, decimalComma) ?? '', numberIn(b, decimalComma) ?? ''),
  );
  for (const [value, count] of other.counters) counters.set(value, (counters.get(value) ?? 0) + count);
  if (counters.size <= maxCounters) return;
  const cut = Float64Array.from(counters.values()).sort()[counters.size - maxCounters / 2];
  tally.counters = new Map();
  for (const [value, count] of counters) if (count > cut) tally.counters.set(value, count - cut);
  tally.error += cut;
}

export function statsOf({
  count,
  emptyCount,
  numberCount,
  numbers,
  texts,
  counters,
  error,
}: ColumnTally): ColumnStats {
  const unknownCount = [...counters].reduce((sum, [value, times]) => sum + (isUnknown(value) ? times : 0), 0);
  const isNumeric = 2 * numberCount > count - emptyCount - unknownCount;
  const { min, max } = (isNumeric ? numbers : texts) ?? {};
  const shown = (value: string): string => value.slice(0, maxValueLength);
  // A count that is no higher than the error says nothing.
  const frequent = [...counters]
    .filter(([, times]) => times > error)
    .sort(([a, first], [b, second]) => second - first || compareTexts(a, b))
    .slice(0, listedCount)
    .map(([value, times]) => ({ value: shown(value), count: times, isCut: value.length > maxValueLength }));
  const distinctCount = error > 0 ? maxCounters : counters.size;
  return {
    count,
    emptyCount,
    numberCount,
    isNumeric,
    min: min && shown(min),
    max: max && shown(max),
    distinctCount,
    frequent,
    error,
  };
}

function shortened(value: string): string {
  return value.slice(0, maxValueLength) + createHash('sha256').update(value).digest('base64').slice(0, 16);
}

function compareTexts(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function widen(
  a: Extremes | undefined,
  b: Extremes | undefined,
  compare: typeof compareTexts,
): Extremes | undefined {
  if (!a || !b) return a ?? b;
  return { min: compare(b.min, a.min) < 0 ? b.min : a.min, max: compare(b.max, a.max) > 0 ? b.max : a.max };
}
