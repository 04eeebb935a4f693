import type { VNode } from 'preact';
import type { Summary } from '../../worker/protocol';
import type { PageFile } from '../editor/messages';

import { HeaderPanel } from './header-panel';
import { useRequest } from './use-request';
import type { UpdateView } from './view-state';
import type { Jump } from './viewer/model/actions';
import type { Extent } from './viewer/model/sources';
import { Viewer } from './viewer/viewer';

interface ContentSectionProps {
  file: PageFile;
  summary: Summary | undefined;
  member: number | undefined;
  isFollowing: boolean;
  jumpTo: Jump | undefined;
  update: UpdateView;
  onMember: (member: number) => void;
  onOpen: (member: number | undefined) => void;
}

/** The joined content, and beside it the header of the selected member. */
export function ContentSection(props: ContentSectionProps): VNode {
  const { file, summary, member, update, onOpen } = props;
  const { content, version, documentLimit } = file;
  const answer = useRequest('member', member === undefined ? undefined : { ...content, member }, version);
  const isRead = member !== undefined && (!summary || summary.done || member <= summary.memberCount);
  const detail = isRead ? answer.value : undefined;
  const isSeveral = (summary?.memberCount ?? 0) > 1;
  const isOverLimit = (summary?.size ?? 0) > documentLimit;
  const fitsDocument = summary?.done === true && summary.memberCount > 0 && !isOverLimit;

  return (
    <section class="content" aria-label="Content">
      <Viewer
        content={content}
        extent={extentOf(file, summary)}
        settings={file.editor}
        hasSeveralMembers={isSeveral}
        isFollowing={props.isFollowing}
        jumpTo={props.jumpTo}
        whole={fitsDocument ? { isEditable: false, open: () => onOpen(undefined) } : undefined}
        onFollow={(isFollowing) => update({ isFollowing })}
        onMember={props.onMember}
      />
      {member !== undefined && (
        <HeaderPanel
          detail={detail}
          onOpen={isSeveral && detail && detail.size <= documentLimit ? () => onOpen(member) : undefined}
          onClose={() => update({ member: undefined })}
        />
      )}
    </section>
  );
}

/** While the scan runs, the rest of the file is taken to compress as well as its start. */
function extentOf({ version }: PageFile, summary: Summary | undefined): Extent {
  if (!summary) return { size: 0, estimate: 0, done: false, version };
  const { size, done, compressedSize, compressedOffset } = summary;
  const estimate = done ? size : Math.round((size * compressedSize) / Math.max(compressedOffset, 1));
  return { size, estimate: Math.max(estimate, size), done, version };
}
