import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { PageFile, Selection } from '../editor/messages';
import { visible } from '../text/inert';
import { ContentSection } from './content-section';
import { Button, Notice } from './controls';
import { focusFirst } from './focus';
import { request } from './host';
import { LayerNotice } from './layer-notice';
import { MemberList } from './member-list';
import { MemberSummary } from './member-summary';
import { ProblemList } from './problem-list';
import { ToolSlot } from './tool-slot';
import { useJumps } from './use-jumps';
import { useRequest } from './use-request';
import { freshView, type UpdateView, viewOfMember, type ViewState } from './view-state';

export interface PageProps {
  file: PageFile;
  view: ViewState;
  /** A place that the host has asked for. `onArrive` is called once the viewer has been told. */
  wanted: Selection | undefined;
  update: UpdateView;
  onArrive: () => void;
  failure: (message: string) => VNode;
  breadcrumb: VNode;
}

/** The page of a file of members, or of one layer of it. Its children are notices about the file. */
export function Overview(props: PageProps & { children: ComponentChildren }): VNode {
  const { file, view, wanted, update, onArrive, failure, children } = props;
  const { content, version } = file;
  const { value: summary, error } = useRequest('scan', content, version);
  const memberCount = summary?.done ? summary.memberCount : undefined;

  const [slot, setSlot] = useState<HTMLElement | null>(null);
  const jumps = useJumps(content);
  const [memberInView, setMemberInView] = useState<number>();

  useEffect(() => {
    if (!wanted) return;
    if (wanted.offset !== undefined) jumps.to({ offset: wanted.offset, query: wanted.query });
    else if (wanted.member !== undefined) jumps.toMember(wanted.member);
    onArrive();
  }, [wanted]);

  // The file may have been replaced by one with fewer members.
  const isGone = (view.member ?? 0) > (memberCount ?? Infinity);
  useEffect(() => {
    if (isGone) update({ member: undefined });
  }, [isGone]);

  useEffect(() => {
    if (summary && document.hasFocus() && document.activeElement === document.body) focusFirst();
  }, [summary === undefined]);

  if (error !== undefined && !view.isFollowing) return failure(error);
  const member = isGone ? undefined : view.member;
  // An only member is all of the content, and must not get a second document.
  const open = (number: number | undefined): void =>
    void request('openDocument', { ...content, member: memberCount === 1 ? undefined : number });
  const select = (number: number): void => {
    update({ member: number });
    setMemberInView(number);
    jumps.toMember(number);
  };
  // An open header follows the text, but not back from where the viewer was when it loaded.
  const followText = (number: number): void => {
    if (member !== undefined && memberInView !== undefined) update({ member: number });
    setMemberInView(number);
  };

  return (
    <main
      class={member === undefined ? 'overview' : 'overview has-member'}
      onKeyDown={({ key }) => {
        if (key === 'Escape') update({ member: undefined });
      }}
    >
      {props.breadcrumb}
      <MemberSummary file={file} summary={summary} member={member}>
        {file.archive && (
          <Button icon="list-tree" title="Show the entries of the tar" onClick={() => update(freshView)}>
            Entries
          </Button>
        )}
        <div class="tools" ref={setSlot} />
      </MemberSummary>
      {children}
      {error !== undefined && <Notice tone="error">{visible(error)}</Notice>}
      <LayerNotice file={file} update={update} />
      {summary && (
        <>
          <ProblemList
            file={file}
            method="problems"
            summary={summary}
            onChoose={({ member: number, contentOffset }) => {
              if (number !== null) update(viewOfMember(number));
              jumps.to({ offset: contentOffset, isCentred: true });
            }}
          />
          <MemberList
            file={file}
            summary={summary}
            view={view}
            update={update}
            memberInView={memberInView}
            onSelect={select}
            onOpen={open}
          />
        </>
      )}
      <ToolSlot value={slot}>
        <ContentSection
          file={file}
          summary={summary}
          member={member}
          isFollowing={view.isFollowing}
          jumpTo={jumps.latest}
          update={update}
          onMember={followText}
          onOpen={open}
        />
      </ToolSlot>
    </main>
  );
}
