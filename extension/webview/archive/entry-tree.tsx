import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ArchiveFacts, EntryRow, ListingSummary } from '../../../worker/protocol';
import type { PageFile } from '../../editor/messages';
import { visible as visibleText } from '../../text/inert';
import { focusFirst } from '../focus';
import { request } from '../host';
import { FilterBox } from '../list/filter-box';
import { rowAt, useRows } from '../list/use-rows';

import { clampTop, VirtualList } from '../list/virtual-list';
import { useRequest } from '../use-request';
import type { UpdateView, ViewState } from '../view-state';
import { useDrop } from './drop';
import { EntryButtons, entryMenu, useEntryActions } from './entry-actions';
import { EntryCells, EntryHeadings } from './entry-cells';

interface EntryTreeProps {
  file: PageFile;
  archive: ArchiveFacts;
  version: string;
  summary: ListingSummary;
  view: ViewState;
  update: UpdateView;
  onOpen: (path: string) => void;
}

/** The entries found so far, with a filter and what can be done to them. */
export function EntryTree({ file, archive, version, summary, view, update, onOpen }: EntryTreeProps): VNode {
  const choice = { ...file.content, toggled: view.toggled, filter: view.filter.trim() || undefined };
  const query = JSON.stringify([version, choice]);
  const [visible, setVisible] = useState(1);
  const known = useRef(Infinity);
  const top = clampTop(view.memberRow, known.current, visible);
  const fetch = (
    start: number,
    count: number,
    signal?: AbortSignal,
  ): Promise<{ rows: EntryRow[]; total: number }> =>
    request('entries', { ...choice, start, count }, { signal });
  const loaded = useRows({ query, growth: summary.entryCount, fetch }, top, visible);
  const isCurrent = loaded.query === query;
  known.current = isCurrent ? loaded.total : Infinity;

  const inLoaded = loaded.rows.findIndex(({ path }) => path === view.selected);
  // The selection stays when its row is scrolled out of those that are loaded.
  const lastSeen = useRef<EntryRow>(undefined);
  if (inLoaded !== -1) lastSeen.current = loaded.rows[inLoaded];
  const far = useRequest(
    'entryIndex',
    view.selected === undefined ? undefined : { ...choice, path: view.selected },
    `${version} ${summary.done}`,
  );
  const farIndex = far.params?.path === view.selected ? (far.value ?? -1) : -1;
  const selected = inLoaded === -1 ? farIndex : loaded.start + inLoaded;
  const row = selected >= 0 && lastSeen.current?.path === view.selected ? lastSeen.current : undefined;
  const scrollTo = (index: number): void =>
    update({ memberRow: Math.min(Math.max(top, index - visible + 1), index) });
  useEffect(() => {
    if (selected >= 0) scrollTo(selected);
  }, [view.selected, selected >= 0, visible]);
  useEffect(() => {
    if (document.hasFocus() && document.activeElement === document.body) focusFirst();
  }, []);

  // End can land on a row that is not loaded yet.
  const withRow = (index: number, use: (found: EntryRow) => void): void => {
    const found = isCurrent ? rowAt(loaded, index) : undefined;
    if (found) use(found);
    else
      fetch(index, 1).then(
        ({ rows }) => rows.forEach(use),
        () => undefined,
      );
  };
  const select = ({ path }: EntryRow): void => update({ selected: path, showsSource: undefined });
  const toggle = ({ path, type, isOpen }: EntryRow): void => {
    if (type === 'directory') update({ toggled: [...new Map([...view.toggled, [path, !isOpen]])] });
  };
  const change = useEntryActions({ file, row, view, update, onOpen });
  const drop = useDrop(
    archive.isEditable,
    (index) => rowAt(loaded, index),
    (dropped, target) => change('add', target, dropped),
  );
  const onKeyDown = ({ key, target }: KeyboardEvent): void => {
    if (!row || (target as Element).id !== 'entries') return;
    const parent = row.depth > 0 ? row.path.slice(0, row.path.lastIndexOf('/')) : undefined;
    if (key === (row.isOpen ? 'ArrowLeft' : 'ArrowRight')) toggle(row);
    else if (key === 'ArrowLeft' && parent) update({ selected: parent });
    else if (archive.isEditable && (key === 'F2' || key === 'Delete'))
      change(key === 'F2' ? 'rename' : 'remove', row);
  };

  return (
    <section
      class={drop.folder === undefined ? 'pane entries' : 'pane entries drop-target'}
      onKeyDown={onKeyDown}
      {...drop.handlers}
    >
      <div class="title-bar">
        <FilterBox
          label="Filter entries"
          placeholder="Filter (e.g. src .json)"
          explanation="Matches files that have each word in their path or comment"
          text={view.filter}
          count={summary.entryCount}
          matchCount={choice.filter && isCurrent ? loaded.total : undefined}
          busy={choice.filter !== undefined && !isCurrent}
          onChange={(filter) => update({ filter, memberRow: 0 })}
          onAccept={() => {
            document.getElementById('entries')?.focus();
            withRow(top, select);
          }}
        />
        <EntryButtons file={file} row={row} onChange={change} />
      </div>
      <div class="list-box">
        <VirtualList
          id="entries"
          label="Entries"
          count={loaded.total}
          visible={visible}
          top={clampTop(top, loaded.total, visible)}
          selected={selected}
          header={<EntryHeadings showsCompression={archive.compressesEntries} />}
          outline={(index) => {
            const found = rowAt(loaded, index);
            return (
              found && { depth: found.depth, isOpen: found.type === 'directory' ? found.isOpen : undefined }
            );
          }}
          renderRow={(index) => (
            <EntryCells row={rowAt(loaded, index)} showsCompression={archive.compressesEntries} />
          )}
          menu={(index) => entryMenu(file, index === selected ? row : rowAt(loaded, index))}
          onFit={setVisible}
          onScroll={(memberRow) => update({ memberRow })}
          onSelect={(index) => withRow(index, select)}
          onClick={(index) => withRow(index, toggle)}
          onActivate={(index, by) =>
            withRow(index, (found) => {
              if (found.type !== 'directory') onOpen(found.path);
              else if (by === 'key') toggle(found);
            })
          }
        />
        {loaded.total === 0 && isCurrent && summary.done && (
          <p class="no-match">{choice.filter ? 'No file matches the filter.' : 'There are no entries.'}</p>
        )}
      </div>
      {drop.folder !== undefined && <p class="drop-hint">Add to {visibleText(drop.folder || file.name)}</p>}
    </section>
  );
}
