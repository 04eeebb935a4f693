/** The words for the result of a comparison. */
import type { ContentComparison, EntryComparison } from '../../worker/protocol';
import { formatCount, formatNumber, formatSize } from '../text/quantities';

type Names = [string, string];

/** How the contents are shown: whole, as formatted JSON that is the same, around their first difference, or not. */
export type Shown = 'whole' | 'formatted-alike' | 'excerpt' | 'nothing';

/** Empty when the diff says it all. */
export function contentVerdict(names: Names, comparison: ContentComparison, shown: Shown): string {
  const { sameSize, difference, damage } = comparison;
  const both = `${names[0]} and ${names[1]}`;
  const sentences = damageSentences(names, damage, 'What decodes was compared.');
  if (!difference) {
    const same = sentences.length > 0 ? 'decode to the same bytes' : 'have identical content';
    return [`${both} ${same} (${formatSize(sameSize)}).`, ...sentences].join(' ');
  }
  if (shown === 'formatted-alike')
    return [`${both} differ only in white space, which formatting hides.`, ...sentences].join(' ');
  const { line, hasEnded, looksSame } = difference;
  const place = shown === 'nothing' ? `at offset ${formatNumber(sameSize)}` : `in line ${formatNumber(line)}`;
  const shorter = names[hasEnded.indexOf(true)] as string | undefined;
  const found = [
    shown !== 'whole' && `${both} first differ ${place}${shorter ? `, where ${shorter} ends` : ''}.`,
    shown === 'excerpt' &&
      'They are too large for a whole diff (gzlens.documentLimit), so this one stops at that line.',
    shown !== 'nothing' &&
      looksSame &&
      `Line ${formatNumber(line)} differs in its line end or its encoding, which a diff may not mark.`,
  ];
  return [...found.filter(Boolean), ...sentences].join(' ');
}

export function entriesVerdict(names: Names, comparison: EntryComparison): string {
  const { changes, sameCount, topFolders, damage } = comparison;
  const words = { changed: 'changed', added: 'added', removed: 'removed', unread: 'could not be read' };
  const counts = Object.entries(words).flatMap(([kind, word]) => {
    const count = changes.filter((change) => change.kind === kind).length;
    return count > 0 ? `${formatNumber(count)} ${word}` : [];
  });
  const tally =
    counts.length > 0
      ? `${counts.join(', ')}, ${formatNumber(sameCount)} the same`
      : `no change in ${formatCount(sameCount, 'entry')}`;
  return [
    `From ${names[0]} to ${names[1]}: ${tally}.`,
    ...(topFolders ? [`Paths are below ${topFolders[0]} and ${topFolders[1]}.`] : []),
    ...damageSentences(names, damage, 'Its listing may lack entries.'),
  ].join(' ');
}

function damageSentences(names: Names, damage: ContentComparison['damage'], consequence: string): string[] {
  return damage.flatMap((problem, side) =>
    problem ? `${names[side]} is damaged: ${problem.message}. ${consequence}` : [],
  );
}
