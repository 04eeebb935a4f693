import type { ComponentChildren, VNode } from 'preact';
import type { Summary } from '../../worker/protocol';
import type { PageFile } from '../editor/messages';
import { formatCount, formatNumber, formatSize } from '../text/quantities';
import { type Fact, SummaryBar } from './summary-bar';

interface MemberSummaryProps {
  file: PageFile;
  summary: Summary | undefined;
  /** The chosen one, which the commands offer first. */
  member: number | undefined;
  children: ComponentChildren;
}

/** Health, member count, sizes and ratio. */
export function MemberSummary({ file, summary, member, children }: MemberSummaryProps): VNode {
  return (
    <SummaryBar
      subject={{ ...file.content, member }}
      faults={summary?.done ? summary : undefined}
      fraction={(summary?.compressedOffset ?? 0) / Math.max(file.compressedSize, 1)}
      isChecked
      facts={factsOf(file, summary)}
    >
      {children}
    </SummaryBar>
  );
}

function factsOf(file: PageFile, summary: Summary | undefined): Fact[] {
  const compressed = {
    text: `${formatSize(file.compressedSize)} compressed`,
    title: formatCount(file.compressedSize, 'byte'),
  };
  if (!summary) return [compressed];

  const { done, memberCount, size, compressedOffset, bgzf, padding } = summary;
  const ratio = size / Math.max(done ? summary.compressedSize : compressedOffset, 1);
  const ratioText = ratio < 100 ? ratio.toFixed(ratio < 1 ? 2 : 1) : formatNumber(Math.round(ratio));
  return [
    ...(done || memberCount > 0
      ? [{ text: formatCount(memberCount, bgzf ? 'BGZF member' : file.abilities.memberNoun) }]
      : []),
    compressed,
    { text: `${formatSize(size)} of content${done ? '' : ' so far'}`, title: formatCount(size, 'byte') },
    ...(size > 0
      ? [{ text: `ratio ${ratioText}:1`, title: 'Bytes of content for each compressed byte' }]
      : []),
    ...(padding > 0
      ? [{ text: `${formatSize(padding)} of zero padding`, title: 'Zeros after the last member do no harm' }]
      : []),
  ];
}
