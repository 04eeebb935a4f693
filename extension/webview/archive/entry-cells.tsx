import type { VNode } from 'preact';
import type { EntryRow } from '../../../worker/protocol';
import { shorten, visible } from '../../text/inert';
import { isContainerName, isMedia } from '../../text/names';
import { formatCount, formatSize, formatTime } from '../../text/quantities';
import { Icon } from '../controls';
import { Headings } from '../list/headings';

/** In pixels. Deeper rows are not indented further, so that their names stay in view. */
const indent = 12;
const deepestIndent = 24;

export function EntryHeadings({ showsCompression }: { showsCompression: boolean }): VNode {
  const columns = {
    name: 'Name',
    time: 'Modified',
    ...(showsCompression && { method: 'Method', compressed: 'Compressed' }),
    size: 'Size',
  };
  return <Headings columns={columns} />;
}

export function EntryCells({
  row,
  showsCompression,
}: {
  row: EntryRow | undefined;
  showsCompression: boolean;
}): VNode {
  if (!row) return <span role="gridcell" />;
  const isFile = row.type !== 'directory';
  const note = visible(shorten(row.linkTarget === null ? (row.comment ?? '') : `→ ${row.linkTarget}`, 300));
  const size = (column: string, bytes: number | null): VNode => (
    <span role="gridcell" class={column} title={isFile ? formatCount(bytes ?? 0, 'byte') : undefined}>
      {isFile && row.linkTarget === null && formatSize(bytes ?? 0)}
    </span>
  );
  return (
    <>
      <span
        role="gridcell"
        class="name"
        title={`${shorten(row.path, 1000)}\n${note}`.trim()}
        style={{ paddingLeft: `${indent * Math.min(row.depth, deepestIndent)}px` }}
      >
        <Icon name={iconOf(row)} />
        {visible(row.name)}
        {note && <span class="note">{note}</span>}
      </span>
      <span role="gridcell" class="time">
        {row.mtime !== null && formatTime(row.mtime)}
      </span>
      {showsCompression && (
        <span
          role="gridcell"
          class="method"
          title={row.encryption ? `Encrypted with ${row.encryption}` : undefined}
        >
          {isFile && row.method}
        </span>
      )}
      {showsCompression && size('compressed', row.compressedSize)}
      {size('size', row.size)}
    </>
  );
}

function iconOf({ type, name, isOpen, encryption }: EntryRow): string {
  if (type === 'directory') return isOpen ? 'chevron-down' : 'chevron-right';
  if (encryption) return 'lock';
  if (type !== 'file') return type === 'other' ? 'plug' : 'file-symlink-file';
  return isContainerName(name) ? 'file-zip' : isMedia(name) ? 'file-media' : 'file';
}
