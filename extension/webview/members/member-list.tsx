import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { MemberRow, Summary } from '../../../worker/protocol';
import type { PageFile } from '../../editor/messages';
import { formatNumber } from '../../text/quantities';
import { request } from '../host';
import { Pane } from '../layout/pane';
import { FilterBox } from '../list/filter-box';
import { rowAt, useRows } from '../list/use-rows';
import { clampTop, rowHeight, VirtualList } from '../list/virtual-list';
import { fileAbilities, menuOf } from '../menus';
import { MemberCells, MemberHeadings, UnfinishedCells } from './member-cells';
import type { UpdateView, ViewState } from '../view-state';

/** More rows than any screen holds. */
const maxRows = 1000;

interface MemberListProps {
  file: PageFile;
  summary: Summary;
  view: ViewState;
  update: UpdateView;
  /** The member that the viewer is in. */
  memberInView: number | undefined;
  onSelect: (member: number) => void;
  onOpen: (member: number) => void;
}

/** The members found so far.  */
export function MemberList(props: MemberListProps): VNode | null {
  const { file, summary, view, update, memberInView, onSelect, onOpen } = props;
  const { content, version } = file;
  const { memberCount } = summary;
  // The member that is being read has a row too, unless the scan is only catching up with a file that grew.
  const hasFinished = useRef(false);
  hasFinished.current ||= summary.done;
  const listed = memberCount + (hasFinished.current ? 0 : 1);
  const filter = memberCount > 1 ? view.filter.trim() : '';
  const [visible, setVisible] = useState(1);

  // The number of matches is known only from an answer, and the rows to ask for depend on it.
  const matches = useRef(Infinity);
  const top = clampTop(view.memberRow, filter ? matches.current : listed, visible);
  const fetch = (
    start: number,
    count: number,
    signal?: AbortSignal,
  ): Promise<{ rows: MemberRow[]; total: number }> =>
    request('members', { ...content, start, count, filter: filter || undefined }, { signal });
  const query = `${version} ${filter}`;
  const loaded = useRows({ query, growth: memberCount, fetch }, top, visible);
  const isCurrent = loaded.query === query;
  matches.current = isCurrent ? loaded.total : Infinity;

  useEffect(() => {
    if (memberInView === undefined || filter) return;
    update({ memberRow: Math.min(Math.max(top, memberInView - visible), memberInView - 1) });
  }, [memberInView, visible]);
  if (listed === 0) return null;

  const isFiltering = filter !== '' && !isCurrent;
  const count = filter ? loaded.total : listed;
  const indexOf = (member: number | undefined): number => {
    if (!filter) return (member ?? 0) - 1;
    const found = loaded.rows.findIndex(({ number }) => number === member);
    return found < 0 ? -1 : loaded.start + found;
  };

  const memberAt = (index: number): number | undefined =>
    filter ? (isCurrent ? rowAt(loaded, index)?.number : undefined) : index + 1;
  // End can land on a match that is not loaded yet.
  const withMember = (index: number, use: (member: number) => void): void => {
    const known = memberAt(index);
    if (known !== undefined) {
      use(known);
      return;
    }
    fetch(index, 1).then(
      ({ rows }) => rows.forEach(({ number }) => use(number)),
      () => undefined,
    );
  };

  const menu = (index: number): string | undefined => {
    const member = index < 0 ? undefined : memberAt(index);
    const can = { ...fileAbilities(file), body: rowAt(loaded, index)?.warc?.hasBody === true };
    return member === undefined ? undefined : menuOf('member', { ...content, member }, can);
  };
  // A WARC that was compressed as a whole has one member, which is listed as any other.
  const hasRecords = summary.warc && memberCount > 1;
  const filterBox = (
    <FilterBox
      label="Filter members"
      placeholder="Filter"
      explanation={`Matches a member's number, or part of its ${hasRecords ? 'record type, HTTP status or URL' : 'name, comment or status'}`}
      text={view.filter}
      count={memberCount}
      showsCount
      matchCount={filter && isCurrent ? count : undefined}
      busy={isFiltering}
      onChange={(text) => update({ filter: text, memberRow: 0 })}
      onAccept={() => {
        document.getElementById('members')?.focus();
        withMember(top, onSelect);
      }}
    />
  );

  return (
    <Pane
      name="members"
      title="Members"
      tools={memberCount > 1 && filterBox}
      fullHeight={(Math.min(listed, maxRows) + 1) * rowHeight}
    >
      <div
        class={hasRecords ? 'list-box records' : 'list-box'}
        aria-busy={isFiltering}
        style={{ '--number-width': `${formatNumber(memberCount).length}ch` }}
      >
        <VirtualList
          id="members"
          label="Members"
          count={count}
          visible={visible}
          top={clampTop(top, count, visible)}
          selected={indexOf(view.member)}
          current={memberCount > 1 && view.member === undefined ? indexOf(memberInView) : -1}
          header={<MemberHeadings hasNames={file.abilities.namesMembers} hasRecords={hasRecords} />}
          renderRow={(index) => {
            const row = rowAt(loaded, index);
            if (row) return <MemberCells row={row} hasRecords={hasRecords} />;
            if (!filter && index === memberCount) return <UnfinishedCells number={index + 1} />;
            return (
              <span role="gridcell" class="number">
                {filter ? '' : formatNumber(index + 1)}
              </span>
            );
          }}
          menu={menu}
          onFit={setVisible}
          onScroll={(memberRow) => update({ memberRow })}
          onSelect={(index) => withMember(index, onSelect)}
          onActivate={(index) => withMember(index, onOpen)}
        />
        {count === 0 && isCurrent && <p class="no-match">No member matches the filter.</p>}
      </div>
    </Pane>
  );
}
