/** Works out from the first lines of a text how it writes its times. */
import type { TimeOptions } from '../../base/options';
import {
  ambiguousPatterns,
  clearPatterns,
  findInside,
  fixedLayouts,
  isHead,
  type Layout,
  readerOf,
  skipNoise,
} from './layouts';
import { day } from './moment';
import { TimePattern } from './time-pattern';
import { isIndented, type TimeRules } from './time-reader';
import { Timestamp, yearEndAfter } from './timestamp';

/** What is known of a file's age, in milliseconds since 1970. It gives a year to timestamps that have none. */
export interface FileTimes {
  /** When the file was last written. */
  modified: number;
  /** The time in its first header. It outlasts a copy of the file, but later lines may have been added. */
  stored?: number;
}

export interface DetectedTimes {
  rules: TimeRules;
  /** Whether so many lines have a timestamp that the text is a log, and its other lines belong to those. */
  isLog: boolean;
  /** The clock of the first timestamp. */
  first?: number;
  hasYear: boolean;
  /** Set if the dates fit several orders of day and month: the first such line, and the pattern of each order. */
  ambiguity?: { line: string; patterns: string[] };
}

/** A layout with the indexes of the lines that have it. */
interface Candidate {
  layout: Layout;
  lines: number[];
  /** Whether many other lines have the same pattern after another number of words. */
  moves?: boolean;
}

/** How far into a line a timestamp is looked for: by itself, and by a pattern that the user gave. */
const reach = { detected: 100, given: 4096 };

/** Archives and container images give files the date 1970 or 1980, which says nothing. */
const oldestTrueTime = Date.UTC(1990, 0);

/** @param sample The first lines, with a character for each byte. */
export function detectTimes(sample: string[], times: FileTimes, options: TimeOptions): DetectedTimes {
  const lines = sample.map((line) => line.slice(skipNoise(line, 0))).filter((line) => /\S/.test(line));
  const heads = lines.filter((line) => !isIndented(line, 0));
  const { timeFormat, timeFormats = [] } = options;
  const givenPatterns = timeFormat === undefined ? timeFormats : [timeFormat];
  const given = chooseAmong(findLoose(heads, givenPatterns, reach.given));
  const isGiven = given !== undefined || timeFormat !== undefined;
  const chosen = isGiven ? given : detect(heads);

  const main = chosen?.layout;
  const others = otherLayouts(main, isGiven);
  if (main && chosen.moves) others.push({ ...main, words: undefined });
  if (!main && isGiven) others.push({ place: 'inside', patterns: givenPatterns, reach: reach.given });
  const timestamp = new Timestamp();
  const line = chosen && heads[chosen.lines[0]];
  const isTimed = main !== undefined && line !== undefined && readerOf(main)(line, 0, line.length, timestamp);
  const yearEnd = yearEndOf(times, isTimed ? timestamp : undefined);
  const first = isTimed ? timestamp.toMoment(yearEnd).clock : undefined;
  const count = chosen?.lines.length ?? 0;
  const isAmbiguous = isTimed && !isGiven && main.place === 'inside' && main.patterns.length > 1;
  return {
    rules: { main, others, earliest: first === undefined ? 0 : first - day, yearEnd },
    isLog: count > 0 && (4 * count >= heads.length || (chosen?.lines[0] === 0 && count > 1)),
    first,
    hasYear: !isTimed || timestamp.hasYear,
    ...(isAmbiguous && { ambiguity: { line, patterns: main.patterns } }),
  };
}

/** A line of JSON or logfmt in a log of another layout is as often data that a record quotes, unless it has a level. */
function otherLayouts(main: Layout | undefined, isGiven: boolean): Layout[] {
  if (isGiven)
    return main
      ? (['start', 'afterLevel'] as const).map((place) => ({ place, patterns: main.patterns }))
      : [];
  return fixedLayouts.map((layout) =>
    main && main.place !== layout.place && ['json', 'logfmt'].includes(layout.place)
      ? { ...layout, needsLevel: true }
      : layout,
  );
}

/** A timestamp in a fixed place is believed before one that was searched for, which could be any date. */
function detect(heads: string[]): Candidate | undefined {
  const timestamp = new Timestamp();
  const fixed = fixedLayouts.map((layout) => ({ layout, lines: [] as number[], read: readerOf(layout) }));
  heads.forEach((line, index) =>
    fixed.find(({ read }) => read(line, 0, line.length, timestamp))?.lines.push(index),
  );
  const best = chooseAmong(fixed);
  const fixedCount = fixed.reduce((sum, { lines }) => sum + lines.length, 0);
  if (10 * fixedCount >= heads.length) return best;

  const found = findLoose(heads, [...clearPatterns, ...ambiguousPatterns], reach.detected);
  const loose = chooseAmong(found);
  if (!loose) return best;
  const isCommon = (loose.moves ? 5 : 3) * loose.lines.length >= heads.length;
  return isCommon || (loose.layout.words === 0 && loose.lines.length > fixedCount) ? loose : best;
}

/** Finds the first timestamp of each line. Of patterns that fit the same dates, only the best remain, together. */
function findLoose(heads: string[], sources: string[], limit: number): Candidate[] {
  const patterns = sources.map((source) => new TimePattern(source));
  const timestamp = new Timestamp();
  const groups = new Map<string, { words: number; fits: Map<string, number[]> }>();
  heads.forEach((line, index) => {
    let fitting: TimePattern[] = [];
    const words = findInside(line, 0, patterns.length > 0 ? Math.min(line.length, limit) : 0, (at) => {
      fitting = patterns.filter((pattern) => pattern.read(line, at, timestamp) >= 0);
      const isFound = fitting.length > 0;
      if (isFound && limit === reach.detected && !isHead(line.slice(0, at))) fitting = [];
      return isFound;
    });
    for (const { source } of fitting) {
      const key = `${words} ${source.replace(/%[dmYy]/g, '%')}`;
      const group = groups.get(key) ?? { words, fits: new Map<string, number[]>() };
      groups.set(key, group);
      if (!group.fits.get(source)?.push(index)) group.fits.set(source, [index]);
    }
  });
  const candidates = Array.from(groups.values(), ({ words, fits }) => {
    const most = Math.max(...Array.from(fits.values(), (lines) => lines.length));
    const best = [...fits].filter(([, lines]) => lines.length === most);
    const layout: Layout = { place: 'inside', patterns: best.map(([source]) => source), words, reach: limit };
    return { layout, lines: best[0][1] };
  });
  const total = candidates.reduce((sum, { lines }) => sum + lines.length, 0);
  return candidates.map((each) => ({
    ...each,
    moves: each.layout.words !== 0 && 3 * each.lines.length < 2 * total,
  }));
}

/** Takes the layout that comes first, since a record's head comes before what it quotes, unless that one is rare. */
function chooseAmong(candidates: Candidate[]): Candidate | undefined {
  const most = Math.max(1, ...candidates.map(({ lines }) => lines.length));
  const common = candidates.filter(({ lines }) => 10 * lines.length >= most);
  return common.sort((a, b) => a.lines[0] - b.lines[0]).at(0);
}

/**
 * Dates with no year fall in the year before the file's time. A header's time is the truer one for the first line, but
 * lines that were added later may lie after it, so the year moves on from there as far as that line allows.
 */
export function yearEndOf({ modified, stored }: FileTimes, first: Timestamp | undefined): number {
  const latest = yearEndAfter(modified >= oldestTrueTime ? modified : Date.now());
  if (stored === undefined || stored < oldestTrueTime || yearEndAfter(stored) >= latest) return latest;
  const earliest = yearEndAfter(stored);
  const start = first?.toMoment(earliest).clock ?? stored;
  return Math.max(earliest, Math.min(latest, yearEndAfter(start + 330 * day)));
}
