import type { VNode } from 'preact';
import type { MemberRow } from '../../../worker/protocol';
import { shorten, visible } from '../../text/inert';
import { formatCount, formatNumber, formatSize, formatTime } from '../../text/quantities';
import { statusLabels } from '../../text/status';
import { Icon, ToneIcon } from '../controls';
import { Headings } from '../list/headings';

export function MemberHeadings({ hasNames, hasRecords }: { hasNames: boolean; hasRecords: boolean }): VNode {
  const names: Record<string, string> = hasNames ? { name: 'Name', time: 'Modified' } : { name: 'Kind' };
  const columns = {
    number: '#',
    ...(hasRecords ? { 'record-type': 'Type', 'http-status': 'HTTP', name: 'URL' } : names),
    compressed: 'Compressed',
    size: 'Size',
    status: 'Status',
  };
  return <Headings columns={columns} />;
}

export function MemberCells({ row, hasRecords }: { row: MemberRow; hasRecords: boolean }): VNode {
  const name = row.name ? visible(shorten(row.name, 300)) : undefined;
  return (
    <>
      <span role="gridcell" class="number">
        {formatNumber(row.number)}
      </span>
      {hasRecords ? (
        <RecordCells row={row} />
      ) : row.kind === undefined ? (
        <>
          <span role="gridcell" class={name ? 'name' : 'name absent'} title={name}>
            {name ?? 'no name'}
          </span>
          <span role="gridcell" class={row.mtime === null ? 'time absent' : 'time'}>
            {row.mtime === null ? 'not set' : formatTime(row.mtime)}
          </span>
        </>
      ) : (
        <span role="gridcell" class="name">
          {row.kind}
        </span>
      )}
      <span role="gridcell" class="compressed" title={formatCount(row.compressedSize, 'byte')}>
        {formatSize(row.compressedSize)}
      </span>
      <span role="gridcell" class="size" title={formatCount(row.size, 'byte')}>
        {formatSize(row.size)}
      </span>
      <span role="gridcell" class="status" title={statusLabels[row.status]}>
        {row.status === 'ok' ? <Icon name="check tone-ok" /> : <ToneIcon tone="error" />}
        <span class="label">{statusLabels[row.status]}</span>
      </span>
    </>
  );
}

function RecordCells({ row: { warc, kind } }: { row: MemberRow }): VNode {
  const type = warc && visible(shorten(warc.type, 40));
  const url = warc?.url ? visible(warc.url) : undefined;
  const absence = warc ? 'no URL' : kind?.startsWith('skippable') ? kind : 'not one record';
  return (
    <>
      <span role="gridcell" class="record-type" title={type}>
        {type}
      </span>
      <span role="gridcell" class="http-status">
        {warc?.httpStatus}
      </span>
      <span role="gridcell" class={url ? 'name url' : 'name absent'} title={url}>
        {url ? <bdi>{url}</bdi> : absence}
      </span>
    </>
  );
}

/** The member that the scan is in. */
export function UnfinishedCells({ number }: { number: number }): VNode {
  return (
    <>
      <span role="gridcell" class="number">
        {formatNumber(number)}
      </span>
      <span role="gridcell" class="message absent">
        Still being read…
      </span>
    </>
  );
}
