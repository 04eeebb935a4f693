/** What can be done to the entries of the tree: by its buttons, and by its context menu. */
import type { VNode } from 'preact';
import type { EntryRow } from '../../../worker/protocol';
import type { Dropped, EntryAction, MenuContext, PageFile } from '../../editor/messages';
import { Button } from '../controls';
import { request } from '../host';
import { menuOf } from '../menus';
import { type Actions, useActions } from '../use-actions';
import { type UpdateView, viewOfEntry, type ViewState } from '../view-state';

/** Changes the zip at a row, or without one at its root. */
type Change = (kind: EntryAction['kind'], at: EntryRow | undefined, dropped?: Dropped) => void;

/** The path of an entry from the outermost file. */
export function fullPath({ content }: PageFile, path: string): string {
  return content.entry ? `${content.entry}/${path}` : path;
}

/** The context of a row's menu, or without a row that of the whole archive. */
export function entryMenu(file: PageFile, row: EntryRow | undefined): string {
  const can = {
    change: file.archive?.isEditable === true,
    row: row !== undefined,
    file: row !== undefined && row.type !== 'directory',
  };
  return menuOf('entry', row ? { entry: fullPath(file, row.path), layers: 0 } : file.content, can);
}

interface EntryActionsOptions {
  file: PageFile;
  /** The selected row. A right click selects its row before the menu opens. */
  row: EntryRow | undefined;
  view: ViewState;
  update: UpdateView;
  onOpen: (path: string) => void;
}

/** Carries out the commands of the context menu. */
export function useEntryActions({ file, row, view, update, onOpen }: EntryActionsOptions): Change {
  const change: Change = (kind, at, dropped) => {
    const isFolder = !at || at.type === 'directory';
    void request('changeEntry', {
      kind,
      entry: at?.path ?? '',
      isFolder,
      version: file.version,
      dropped,
    }).then((path) => {
      if (path !== null) update(viewOfEntry(path, view.toggled));
    });
  };
  const inMenu: Record<string, (at: EntryRow | undefined) => unknown> = {
    open: (at) => at && onOpen(at.path),
    saveEntry: (at) => at && request('saveEntry', { entry: fullPath(file, at.path), layers: 0 }),
    extractEntry: (at) => extract(file, at),
    copyPath: (at) => at && request('copyText', at.path),
    addFiles: (at) => change('add', at),
    newFile: (at) => change('create', at),
    newFolder: (at) => change('mkdir', at),
    replaceEntry: (at) => at && change('replace', at),
    renameEntry: (at) => at && change('rename', at),
    deleteEntry: (at) => at && change('remove', at),
  };
  const actions: Actions = {};
  for (const [name, run] of Object.entries(inMenu)) {
    // A menu that was opened below the rows is about the archive, whatever is selected. A key passes no context.
    actions[`page.${name}`] = (context) =>
      run((context as MenuContext | undefined)?.gzlensCan.includes('row') === false ? undefined : row);
  }
  useActions(actions);
  return change;
}

function extract({ content }: PageFile, row: EntryRow | undefined): void {
  void request('command', { ...content, name: 'extract', only: row?.path });
}

interface EntryButtonsProps {
  file: PageFile;
  row: EntryRow | undefined;
  onChange: Change;
}

export function EntryButtons({ file, row, onChange }: EntryButtonsProps): VNode {
  return (
    <div class="tools" role="toolbar" aria-label="Entry actions">
      {file.archive?.isEditable && (
        <>
          <Button
            icon="add"
            title="Add Files… (or drop them on the tree, holding Shift)"
            onClick={() => onChange('add', row)}
          />
          <Button icon="new-file" title="New File…" isOptional onClick={() => onChange('create', row)} />
          <Button icon="new-folder" title="New Folder…" isOptional onClick={() => onChange('mkdir', row)} />
        </>
      )}
      <Button
        icon="export"
        title={row ? 'Extract the Selection…' : 'Extract All…'}
        onClick={() => extract(file, row)}
      />
    </div>
  );
}
