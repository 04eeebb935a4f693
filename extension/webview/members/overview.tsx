import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Summary } from '../../../worker/protocol';
import type { PageFile } from '../../editor/messages';
import { visible } from '../../text/inert';
import { ContentView } from '../content/content-view';
import { extentOf } from '../content/extent';
import { Button, Notice } from '../controls';
import { focusFirst } from '../focus';
import { request } from '../host';
import { LayerNotice } from '../layer-notice';
import { Side } from '../layout/side';
import type { PageProps } from '../page-props';
import { ProblemList } from '../problem-list';
import { RawDeflateLink } from '../raw-deflate-link';
import { ToolSlot } from '../tool-slot';
import { useActions } from '../use-actions';
import { useRequest } from '../use-request';
import { freshView, viewOfMember } from '../view-state';
import { HeaderPane } from './header-pane';
import { MemberList } from './member-list';
import { MemberSummary } from './member-summary';
import { useJumps } from './use-jumps';
import { usePanel } from './use-panel';

/** The page of a file of members, or of one layer of it. Its children are notices about the file. */
export function Overview(props: PageProps & { children: ComponentChildren }): VNode {
  const { file, view, wanted, update, onArrive, failure, children } = props;
  const { content, version } = file;
  const { value: summary, error } = useRequest('scan', content, version);
  const memberCount = summary?.done ? summary.memberCount : undefined;
  const [slot, setSlot] = useState<HTMLElement | null>(null);
  const jumps = useJumps(content);
  const [memberInView, setMemberInView] = useState<number>();

  // The file may have been replaced by one with fewer members.
  const isGone = (view.member ?? 0) > (memberCount ?? Infinity);
  const member = isGone ? undefined : view.member;
  const panel = usePanel(file, member !== undefined || needsPanel(file, summary));
  useEffect(() => {
    if (isGone) update({ member: undefined });
  }, [isGone]);

  useEffect(() => {
    if (!wanted) return;
    if (wanted.offset !== undefined) jumps.to({ offset: wanted.offset, query: wanted.query });
    else if (wanted.member !== undefined) {
      jumps.toMember(wanted.member);
      if (!panel.isOpen) panel.setOpen(true);
    }
    onArrive();
  }, [wanted]);

  useEffect(() => {
    if (summary && document.hasFocus() && document.activeElement === document.body) focusFirst();
  }, [summary === undefined, panel.isOpen]);

  // An only member is all of the content, and must not get a second document.
  const open = (number: number | undefined): void =>
    void request('openDocument', { ...content, member: memberCount === 1 ? undefined : number });
  const togglePanel = (): void => panel.setOpen(!panel.isOpen);
  useActions({ 'page.togglePanel': togglePanel, 'page.open': () => open(member) });
  if (error !== undefined && !view.isFollowing) return failure(error);

  const select = (number: number): void => {
    update({ member: number });
    setMemberInView(number);
    jumps.toMember(number);
  };
  // The selection follows the text, but not back from where the viewer was when it loaded.
  const followText = (number: number): void => {
    if (member !== undefined && memberInView !== undefined) update({ member: number });
    setMemberInView(number);
  };
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    if (key !== 'Escape') return;
    if (panel.isOverlay && panel.isOpen) panel.setOpen(false);
    else update({ member: undefined });
  };
  const fitsDocument = (memberCount ?? 0) > 0 && (summary?.size ?? 0) <= file.documentLimit;

  return (
    <main
      class={member !== undefined && panel.isOpen ? 'overview has-member' : 'overview'}
      onKeyDown={onKeyDown}
    >
      {props.breadcrumb}
      <MemberSummary
        file={file}
        summary={summary}
        member={member}
        showsPanel={panel.isOpen}
        onTogglePanel={togglePanel}
      >
        <div class="tools" ref={setSlot} />
        {file.archive && (
          <Button
            icon="list-tree"
            title={`Show the entries of the ${file.archive.format}`}
            onClick={() => update(freshView)}
          >
            Entries
          </Button>
        )}
      </MemberSummary>
      {children}
      {error !== undefined && <Notice tone="error">{visible(error)}</Notice>}
      {file.isPlain && file.abilities.kind === 'unknown' && (
        <Notice tone="info">
          This is not gzip data, so its bytes are shown as they are.
          <RawDeflateLink />
        </Notice>
      )}
      <LayerNotice file={file} update={update} />
      <div class="columns">
        <section class="content" aria-label="Content">
          <ToolSlot value={slot}>
            <ContentView
              names={[file.storedName ?? '', content.entry ?? file.name]}
              isBinary={file.contentKind !== 'text'}
              view={view}
              update={update}
              content={content}
              extent={extentOf(file, summary)}
              settings={file.editor}
              hasSeveralMembers={(summary?.memberCount ?? 0) > 1}
              isFollowing={view.isFollowing}
              jumpTo={jumps.latest}
              whole={fitsDocument ? { isEditable: false, open: () => open(undefined) } : undefined}
              onFollow={(isFollowing) => update({ isFollowing })}
              onMember={followText}
            />
          </ToolSlot>
        </section>
        {panel.isOpen && summary && (
          <Side file={file} kind="panel" isWide={summary.warc}>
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
            {memberCount !== 0 && (
              <HeaderPane file={file} summary={summary} member={member ?? memberInView ?? 1} onOpen={open} />
            )}
          </Side>
        )}
      </div>
    </main>
  );
}

/**
 * Several members and damage are what other tools hide. Someone who asks for an archive's members wants them too.
 * The blocks of BGZF are only pieces of one file.
 */
function needsPanel({ archive }: PageFile, summary: Summary | undefined): boolean {
  const { memberCount = 0, errorCount = 0, warningCount = 0, bgzf } = summary ?? {};
  return archive !== undefined || (memberCount > 1 && !bgzf) || errorCount + warningCount > 0;
}
