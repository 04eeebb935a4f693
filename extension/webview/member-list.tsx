import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { MemberRow, Summary } from '../../worker/protocol';
import type { PageFile } from '../editor/messages';
import { formatNumber } from '../text/quantities';
import { request } from './host';
import { FilterBar } from './list/filter-bar';
import { Sash } from './list/sash';
import { rowAt, useRows } from './list/use-rows';
import { useRowsThatFit } from './list/use-rows-that-fit';
import { clampTop, VirtualList } from './list/virtual-list';
import { MemberCells, MemberHeadings, UnfinishedCells } from './member-cells';
import type { UpdateView, ViewState } from './view-state';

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

/** The members found so far. One member takes one row and no title, which leaves the page to the content. */
export function MemberList(props: MemberListProps): VNode | null {
  const { file, summary, view, update, memberInView, onSelect, onOpen } = props;
  const { content, version } = file;
  const { memberCount } = summary;
  // The member that is being read has a row too, unless the scan is only catching up with a file that grew.
  const hasFinished = useRef(false);
  hasFinished.current ||= summary.done;
  const listed = memberCount + (hasFinished.current ? 0 : 1);
  const filter = memberCount > 1 ? view.filter.trim() : '';
  const most = Math.min(useRowsThatFit(0.55), listed);
  const visible = Math.min(view.memberRows, most);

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
  }, [memberInView]);
  if (listed === 0) return null;

  const isFiltering = filter !== '' && !isCurrent;
  const count = filter ? loaded.total : listed;
  const indexOf = (member: number | undefined): number => {
    if (!filter) return (member ?? 0) - 1;
    const found = loaded.rows.findIndex(({ number }) => number === member);
    return found < 0 ? -1 : loaded.start + found;
  };

  // End can land on a match that is not loaded yet.
  const withMember = (index: number, use: (member: number) => void): void => {
    const known = filter ? (isCurrent ? rowAt(loaded, index)?.number : undefined) : index + 1;
    if (known !== undefined) {
      use(known);
      return;
    }
    fetch(index, 1).then(
      ({ rows }) => rows.forEach(({ number }) => use(number)),
      () => undefined,
    );
  };

  return (
    <section
      class="members"
      aria-busy={isFiltering}
      style={{ '--number-width': `${formatNumber(memberCount).length}ch` }}
    >
      {memberCount > 1 && (
        <FilterBar
          title="Members"
          placeholder="Filter (e.g. name, number, status)"
          explanation="Matches a member's number, or part of its name, comment or status"
          text={view.filter}
          count={memberCount}
          matchCount={filter && isCurrent ? count : undefined}
          busy={isFiltering}
          onChange={(text) => update({ filter: text, memberRow: 0 })}
          onAccept={() => {
            document.getElementById('members')?.focus();
            withMember(top, onSelect);
          }}
        />
      )}
      <VirtualList
        id="members"
        label="Members"
        count={count}
        visible={visible}
        top={clampTop(top, count, visible)}
        selected={indexOf(view.member)}
        current={memberCount > 1 && view.member === undefined ? indexOf(memberInView) : -1}
        header={<MemberHeadings hasNames={file.abilities.namesMembers} />}
        renderRow={(index) => {
          const row = rowAt(loaded, index);
          if (row) return <MemberCells row={row} />;
          if (!filter && index === memberCount) return <UnfinishedCells number={index + 1} />;
          return (
            <span role="gridcell" class="number">
              {filter ? '' : formatNumber(index + 1)}
            </span>
          );
        }}
        onScroll={(memberRow) => update({ memberRow })}
        onSelect={(index) => withMember(index, onSelect)}
        onActivate={(index) => withMember(index, onOpen)}
      />
      {count === 0 && isCurrent && <p class="no-match">No member matches the filter.</p>}
      {memberCount > 2 && (
        <Sash
          label="Height of the member list"
          rows={visible}
          most={most}
          onResize={(memberRows) => update({ memberRows })}
        />
      )}
    </section>
  );
}
