/**
 * Puts the files of a rotated log in order, oldest first. The names give the order. The timestamps decide only what
 * the names leave open, such as which way the numbers run, so one line with a wrong time cannot shuffle a set.
 */
import { visible } from '../../base/display';
import type { ReaderOptions } from '../../base/options';
import { isCurrent } from './names';
import { type SetFile, startOf } from './set-file';

/** So many files of a run are opened to see which way its numbers go. */
const maxSampled = 7;

export async function inOrder(files: SetFile[], options: ReaderOptions): Promise<SetFile[]> {
  const dates = new Map<string | undefined, SetFile[]>();
  for (const file of files) dates.set(file.date, [...(dates.get(file.date) ?? []), file]);
  const undated = await orderRun(dates.get(undefined) ?? [], false, options);
  const dated: SetFile[] = [];
  const runs = [...dates.keys()]
    .filter((each) => each !== undefined)
    .sort()
    .map((date) => dates.get(date) ?? []);
  for (const run of runs.every(([{ isSortable }]) => isSortable) ? runs : await byAge(runs, options))
    dated.push(...(await orderRun(run, true, options)));

  // A set has both kinds after its rotator was given another rule.
  const numbered = undated.filter((file) => !isCurrent(file));
  if (dated.length === 0 || numbered.length === 0) return [...dated, ...undated];
  const isNumberedFirst = (await compareAges(numbered[0], dated[0], options)) < 0;
  return isNumberedFirst ? [...numbered, ...dated, ...undated.filter(isCurrent)] : [...dated, ...undated];
}

/**
 * Orders the files that have one date, or none.
 * @param rises Whether a higher number is newer, unless the timestamps say otherwise.
 */
async function orderRun(files: SetFile[], rises: boolean, options: ReaderOptions): Promise<SetFile[]> {
  if (files.length < 2) return files;
  const rising = files.filter(({ number }) => number !== undefined).sort((a, b) => numberOf(a) - numberOf(b));
  const unnumbered = files.filter(({ number }) => number === undefined);
  const trend = await trendOf(rising, options);
  const isRising = trend === 0 ? rises : trend > 0;
  const numbered = await withEqualsInOrder(isRising ? rising : rising.toReversed(), options);
  const others = await withEqualsInOrder(unnumbered, options);

  // Some loggers go on from the plain name to .1 and .2, and never rename a file.
  const leads =
    isRising &&
    numbered.length > 0 &&
    others.length > 0 &&
    (await trendOf([others[0], numbered[0]], options)) > 0;
  noteGaps(numbered, !isRising && others.length > 0 ? others[0] : undefined);
  return leads ? [...others, ...numbered] : [...numbered, ...others];
}

/** For dates such as 01-03-2026, whose order of day and month the name does not tell. */
async function byAge(runs: SetFile[][], options: ReaderOptions): Promise<SetFile[][]> {
  const ages = new Map<SetFile[], number>();
  for (const run of runs) ages.set(run, (await startOf(run[0], options)).clock ?? 1000 * run[0].source.mtime);
  return runs.toSorted((a, b) => (ages.get(a) ?? 0) - (ages.get(b) ?? 0));
}

function numberOf({ number = 0 }: SetFile): number {
  return number;
}

/** Positive if the files mostly get newer, negative if they get older, and 0 if their timestamps do not tell. */
async function trendOf(files: SetFile[], options: ReaderOptions): Promise<number> {
  if (files.length < 2) return 0;
  const count = Math.min(files.length, maxSampled);
  const sampled = Array.from(
    { length: count },
    (_, at) => files[Math.round((at * (files.length - 1)) / (count - 1))],
  );
  const starts = await Promise.all(sampled.map((file) => startOf(file, options)));
  const clocks = starts.flatMap(({ clock }) => clock ?? []);
  return clocks.slice(1).reduce((sum, clock, at) => sum + Math.sign(clock - clocks[at]), 0);
}

async function compareAges(a: SetFile, b: SetFile, options: ReaderOptions): Promise<number> {
  return -(await trendOf([a, b], options)) || a.source.mtime - b.source.mtime;
}

/** Two files may have one number and other lines, as `app.log.1` and an `app.log.1.gz` from an earlier rule do. */
async function withEqualsInOrder(files: SetFile[], options: ReaderOptions): Promise<SetFile[]> {
  const ordered = [...files];
  for (let at = 1; at < ordered.length; at++) {
    const [a, b] = [ordered[at - 1], ordered[at]];
    if (a.number === b.number && (await compareAges(a, b, options)) > 0) ordered.splice(at - 1, 2, b, a);
  }
  return ordered;
}

/** @param current The file after the last, if the numbers count down to it. */
function noteGaps(numbered: SetFile[], current: SetFile | undefined): void {
  const files = current && numbered.length > 0 ? [...numbered, current] : numbered;
  for (let at = 1; at < files.length; at++) {
    const [before, file] = [files[at - 1], files[at]];
    const [low, high] = [numberOf(before), numberOf(file)].sort((a, b) => a - b);
    if (high - low < 2) continue;
    const which = high - low === 2 ? `Number ${low + 1} is` : `Numbers ${low + 1} to ${high - 1} are`;
    file.gap = `${which} missing between ${visible(before.name)} and ${visible(file.name)}`;
  }
}
