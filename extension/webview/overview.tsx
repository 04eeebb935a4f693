import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { PageFile } from '../editor/messages';
import { ContentSection } from './content-section';
import { focusFirst } from './focus';
import { request } from './host';
import { LayerNotice } from './layer-notice';
import { MemberList } from './member-list';
import { ProblemList } from './problem-list';
import { SummaryBar } from './summary-bar';
import { useRequest } from './use-request';
import { freshView, type UpdateView, viewOfMember, type ViewState } from './view-state';

interface OverviewProps {
  file: PageFile;
  view: ViewState;
  update: UpdateView;
  failure: (message: string) => VNode;
}

/** The page of one gzip file, or of one layer of it. */
export function Overview({ file, view, update, failure }: OverviewProps): VNode {
  const { layers, version } = file;
  const { value: summary, error } = useRequest('scan', { layers }, version);
  const memberCount = summary?.done ? summary.memberCount : undefined;

  // The file may have been replaced by one with fewer members.
  const isGone = (view.member ?? 0) > (memberCount ?? Infinity);
  useEffect(() => {
    if (isGone) update({ member: undefined });
  }, [isGone]);

  useEffect(() => {
    if (summary && document.hasFocus() && document.activeElement === document.body) focusFirst();
  }, [summary === undefined]);

  if (error !== undefined) return failure(error);
  const member = isGone ? undefined : view.member;
  // An only member is all of the content, and must not get a second document.
  const open = (number: number | undefined): void =>
    void request('openDocument', { layers, member: memberCount === 1 ? undefined : number });

  return (
    <main
      class="overview"
      onKeyDown={({ key }) => {
        if (key === 'Escape') update({ member: undefined });
      }}
    >
      <SummaryBar file={file} summary={summary} />
      <LayerNotice file={file} onChoose={(chosen) => update({ ...freshView, layers: chosen })} />
      {summary && (
        <>
          <ProblemList
            file={file}
            summary={summary}
            onChoose={({ member: number }) => {
              if (number !== null) update(viewOfMember(number));
            }}
          />
          <MemberList file={file} summary={summary} view={view} update={update} onOpen={open} />
        </>
      )}
      <ContentSection
        file={file}
        summary={summary}
        member={member}
        onOpen={() => open(member)}
        onShowAll={() => update({ member: undefined })}
      />
    </main>
  );
}
