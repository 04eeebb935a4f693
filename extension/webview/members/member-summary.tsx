import type { ComponentChildren, VNode } from 'preact';
import type { Summary } from '../../../worker/protocol';
import type { PageFile } from '../../editor/messages';
import { isJsonName } from '../../text/names';
import { formatCount, formatNumber, formatSize } from '../../text/quantities';
import { Button } from '../controls';
import { request } from '../host';
import { fileAbilities, menuOf } from '../menus';
import { type Fact, SummaryBar } from '../summary-bar';
import { useRequest } from '../use-request';

interface MemberSummaryProps {
  file: PageFile;
  summary: Summary | undefined;
  /** The chosen one, which the commands offer first. */
  member: number | undefined;
  showsPanel: boolean;
  onTogglePanel: () => void;
  children: ComponentChildren;
}

/** Health, member count, sizes and ratio. */
export function MemberSummary(props: MemberSummaryProps): VNode {
  const { file, summary, member, showsPanel, onTogglePanel, children } = props;
  const isCounted = summary !== undefined && (summary.done || summary.memberCount > 0);
  const mayBeRotated = file.contentKind === 'text' && !file.content.entry && !file.abilities.joinsFiles;
  const rotatedCount = useRequest('countRotated', mayBeRotated ? null : undefined, 0).value ?? 0;
  const format =
    file.contentKind === 'text' && [file.storedName ?? '', file.content.entry ?? file.name].some(isJsonName);
  const can = { ...fileAbilities(file), format, view: true, follow: true, rotated: rotatedCount > 1 };
  return (
    <SummaryBar
      file={file}
      menu={menuOf('more', { ...file.content, member }, can)}
      faults={summary?.done ? summary : undefined}
      fraction={(summary?.compressedOffset ?? 0) / Math.max(file.compressedSize, 1)}
      isChecked
      facts={factsOf(file, summary)}
      onShowProblems={showsPanel ? undefined : onTogglePanel}
    >
      {can.rotated && (
        <Button
          icon="files"
          title={`Open Rotated Logs as One: all ${formatNumber(rotatedCount)} files of this log, oldest first`}
          isOptional
          onClick={() => void request('command', { name: 'openRotated', layers: 0 })}
        >
          Open All {formatNumber(rotatedCount)} as One
        </Button>
      )}
      {children}
      {(!file.isPlain || showsPanel) && (
        <Button
          icon={showsPanel ? 'layout-sidebar-right' : 'layout-sidebar-right-off'}
          title={`${showsPanel ? 'Hide' : 'Show'} the members, problems and header`}
          expanded={showsPanel}
          onClick={onTogglePanel}
        >
          <span class="member-count">
            {isCounted
              ? formatCount(summary.memberCount, summary.bgzf ? 'BGZF block' : file.abilities.memberNoun)
              : 'Members'}
          </span>
        </Button>
      )}
    </SummaryBar>
  );
}

function factsOf(file: PageFile, summary: Summary | undefined): Fact[] {
  const stored = file.isPlain ? '' : file.abilities.joinsFiles ? ' on disk' : ' compressed';
  const compressed = {
    text: formatSize(file.compressedSize) + stored,
    title: formatCount(file.compressedSize, 'byte'),
  };
  if (!summary || file.isPlain) return [compressed];

  const { done, size, compressedOffset, padding } = summary;
  const ratio = size / Math.max(done ? summary.compressedSize : compressedOffset, 1);
  const ratioText = ratio < 100 ? ratio.toFixed(ratio < 1 ? 2 : 1) : formatNumber(Math.round(ratio));
  return [
    ...(summary.bgzf
      ? [
          {
            text: 'One file in blocks',
            title: 'BGZF cuts a file into gzip members of up to 64 KiB, so that tools can seek in it',
          },
        ]
      : []),
    { text: `${formatSize(size)} of content${done ? '' : ' so far'}`, title: formatCount(size, 'byte') },
    compressed,
    ...(size > 0
      ? [{ text: `ratio ${ratioText}:1`, title: 'Bytes of content for each compressed byte' }]
      : []),
    ...(padding > 0
      ? [{ text: `${formatSize(padding)} of zero padding`, title: 'Zeros after the last member do no harm' }]
      : []),
  ];
}
