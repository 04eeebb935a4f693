import type { VNode } from 'preact';
import type { EntryRow } from '../../../worker/protocol';
import type { Content, EntryAction } from '../../editor/messages';
import { Button } from '../controls';
import { request } from '../host';

interface EntryButtonsProps {
  /** The archive. */
  content: Content;
  /** The selected one. */
  row: EntryRow | undefined;
  /** Absent for an archive that cannot be changed. */
  onChange: ((kind: EntryAction['kind']) => void) | undefined;
}

export function EntryButtons({ content, row, onChange }: EntryButtonsProps): VNode {
  const isFile = row !== undefined && row.type !== 'directory';
  return (
    <div class="buttons" role="toolbar" aria-label="Entry actions">
      {onChange && (
        <>
          <Button icon="add" title="Add Files…" onClick={() => onChange('add')} />
          <Button icon="new-file" title="New File…" onClick={() => onChange('create')} />
          <Button icon="new-folder" title="New Folder…" onClick={() => onChange('mkdir')} />
          <Button
            icon="replace"
            title="Replace With a File…"
            disabled={!isFile}
            onClick={() => onChange('replace')}
          />
          <Button
            icon="edit"
            title="Rename or Move… (F2)"
            disabled={!row}
            onClick={() => onChange('rename')}
          />
          <Button icon="trash" title="Delete… (Del)" disabled={!row} onClick={() => onChange('remove')} />
        </>
      )}
      <Button
        icon="export"
        title="Extract the Selection…"
        disabled={!row}
        onClick={() => void request('command', { ...content, name: 'extract', only: row?.path })}
      />
    </div>
  );
}
