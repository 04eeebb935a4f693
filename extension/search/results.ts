/** What a search across files has found, and how that reads. */
import type { FileMatch, FileMatches, Query } from '../../worker/protocol';
import { shorten, visible } from '../text/inert';
import { formatCount, formatNumber } from '../text/quantities';

export const matchesPerFile = 1000;
export const matchesInAll = 10_000;

/** A side bar is narrow, and the match has to show in it. */
const longestLead = 16;

/** One file's part. An unreadable file has a `failure` and no matches. */
export type Outcome = Omit<FileMatches, 'entry' | 'layers'> & { failure?: string };

export type Stage =
  | { kind: 'listing' }
  | { kind: 'searching'; name: string; fraction: number }
  | { kind: 'done' | 'cancelled' | 'full' };

export interface Tally {
  stage: Stage;
  /** How many files there are to search, and how many of them have been. */
  fileCount: number;
  searchedCount: number;
  /** How many files were passed over because they are not compressed. */
  plainLeftOut?: number;
  /** Those with a match or a fault. */
  outcomes: Outcome[];
}

function matchCount(outcomes: Outcome[]): number {
  return outcomes.reduce((sum, { matches }) => sum + matches.length, 0);
}

/** The text above the results. */
export function summary(query: Query, tally: Tally): string {
  const { plainLeftOut: count = 0, stage } = tally;
  const text = findings(query, tally);
  if (count === 0 || stage.kind === 'listing') return text;
  return `${text} ${formatCount(count, 'plain file')} ${count > 1 ? 'were' : 'was'} left out.`;
}

function findings({ pattern }: Query, { stage, fileCount, searchedCount, outcomes }: Tally): string {
  if (stage.kind === 'listing') return 'Looking for files…';
  if (fileCount === 0) {
    return stage.kind === 'cancelled'
      ? 'Cancelled.'
      : 'There are no files to search. Those in files.exclude and search.exclude do not count.';
  }

  const quoted = `“${shorten(pattern, 40)}”`;
  const matching = outcomes.filter(({ matches }) => matches.length > 0).length;
  const found =
    matching > 0
      ? `${formatMatches(matchCount(outcomes))} for ${quoted} in ${formatCount(matching, 'file')}.`
      : `No matches for ${quoted}${stage.kind === 'done' ? ` in ${formatCount(fileCount, 'file')}` : ' so far'}.`;
  const sentences = [found];
  const share = `${formatNumber(searchedCount)} of ${formatCount(fileCount, 'file')}`;
  if (stage.kind === 'searching') {
    const place = `${formatNumber(searchedCount + 1)} of ${formatNumber(fileCount)}`;
    sentences.push(`Searching ${shorten(stage.name, 40)} (${place}): ${Math.floor(100 * stage.fraction)}%`);
    return sentences.join(' ');
  }
  if (stage.kind === 'cancelled') sentences.push(`Cancelled after ${share}.`);
  if (stage.kind === 'full') {
    sentences.push(`Stopped at the limit of ${formatMatches(matchesInAll)}, after ${share}.`);
  } else if (outcomes.some(({ limited }) => limited)) {
    sentences.push(`Only the first ${formatNumber(matchesPerFile)} of a file are listed.`);
  }
  const damaged = outcomes.filter(({ damage }) => damage).length;
  const unreadable = outcomes.filter(({ failure }) => failure !== undefined).length;
  if (damaged > 0) sentences.push(`${formatCount(damaged, 'file')} ${damaged > 1 ? 'are' : 'is'} damaged.`);
  if (unreadable > 0) sentences.push(`${formatCount(unreadable, 'file')} could not be searched.`);
  const partial = outcomes.filter(({ unsearched }) => unsearched).length;
  if (partial > 0) sentences.push(`Parts of ${formatCount(partial, 'file')} could not be searched.`);
  return sentences.join(' ');
}

/** What stands beside a file's name. */
export function fileNotes({ matches, limited, damage, unsearched, failure }: Outcome): string[] {
  if (failure !== undefined) return ['not searched'];
  return [
    ...(damage ? ['damaged'] : []),
    ...(unsearched ? [`${formatCount(unsearched.count, 'part')} not searched`] : []),
    `${limited ? 'first ' : ''}${formatMatches(matches.length)}`,
  ];
}

/** A row for each part of a file that was not searched. */
export function unsearchedNotes({ unsearched }: Outcome): string[] {
  const { count = 0, messages = [] } = unsearched ?? {};
  const more = count - messages.length;
  return more > 0 ? [...messages, `${formatNumber(more)} more could not be searched.`] : messages;
}

/** A match's row: its line number, then the text around it. */
export function matchLabel({ line, column, length, preview, previewColumn }: FileMatch): {
  label: string;
  highlights: [number, number][];
} {
  const show = (text: string): string => visible(text.replaceAll('\t', ' '));
  const before = Array.from(preview.slice(0, previewColumn).trimStart());
  const isCut = before.length > longestLead || column > previewColumn;
  const lead = `${line}: ${isCut ? '…' : ''}${show(before.slice(-longestLead).join('').trimStart())}`;
  const match = show(preview.slice(previewColumn, previewColumn + length));
  return {
    label: lead + match + show(preview.slice(previewColumn + length)),
    highlights: [[lead.length, lead.length + match.length]],
  };
}

function formatMatches(count: number): string {
  return `${formatNumber(count)} ${count === 1 ? 'match' : 'matches'}`;
}
