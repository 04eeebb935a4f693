import type { VNode } from 'preact';
import type { Summary } from '../../worker/protocol';
import type { PageFile } from '../editor/messages';
import { formatCount, formatFaults, formatNumber, formatSize } from '../text/quantities';
import { Button, Icon, ToneIcon } from './controls';
import { request } from './host';

interface SummaryBarProps {
  file: PageFile;
  summary: Summary | undefined;
  /** The chosen one, which the commands offer first. */
  member: number | undefined;
}

/** Health, member count, sizes and ratio, with the progress of the scan beneath. */
export function SummaryBar({ file, summary, member }: SummaryBarProps): VNode {
  const percent = Math.floor((100 * (summary?.compressedOffset ?? 0)) / Math.max(file.compressedSize, 1));
  return (
    <header class="summary">
      <strong class="health" role="status" aria-busy={!summary?.done}>
        {summary?.done ? (
          <Health summary={summary} />
        ) : (
          <>
            <Icon name="loading codicon-modifier-spin" />
            Checking… {percent}%
          </>
        )}
      </strong>
      <ul class="facts">
        {factsOf(file, summary).map(({ text, title }) => (
          <li title={title}>{text}</li>
        ))}
      </ul>
      <Button
        icon="verified"
        title="Decode every byte again and check each checksum"
        onClick={() => void request('command', { name: 'verify', layers: file.layers })}
      >
        Verify
      </Button>
      <Button
        icon="ellipsis"
        title="Save, extract, append and more"
        onClick={() => void request('command', { layers: file.layers, member })}
      />
      {!summary?.done && (
        <div
          class="progress"
          role="progressbar"
          aria-label="Scan"
          aria-valuenow={percent}
          style={{ width: `${percent}%` }}
        />
      )}
    </header>
  );
}

function Health({ summary }: { summary: Summary }): VNode {
  const { errorCount, warningCount } = summary;
  return (
    <>
      <ToneIcon tone={errorCount > 0 ? 'error' : warningCount > 0 ? 'warning' : 'ok'} />
      {errorCount > 0
        ? `Damaged: ${formatFaults(summary)}`
        : warningCount > 0
          ? formatFaults(summary)
          : 'Intact'}
    </>
  );
}

function factsOf(file: PageFile, summary: Summary | undefined): { text: string; title?: string }[] {
  const compressed = {
    text: `${formatSize(file.compressedSize)} compressed`,
    title: formatCount(file.compressedSize, 'byte'),
  };
  if (!summary) return [compressed];

  const { done, memberCount, size, compressedOffset, bgzf, padding } = summary;
  const ratio = size / Math.max(done ? summary.compressedSize : compressedOffset, 1);
  const ratioText = ratio < 100 ? ratio.toFixed(ratio < 1 ? 2 : 1) : formatNumber(Math.round(ratio));
  return [
    ...(done || memberCount > 0 ? [{ text: formatCount(memberCount, bgzf ? 'BGZF member' : 'member') }] : []),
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
