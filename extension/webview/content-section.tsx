import type { VNode } from 'preact';
import type { Summary } from '../../worker/protocol';
import type { PageFile } from '../editor/messages';
import { shorten, visible } from '../text/inert';
import { formatNumber, formatSize } from '../text/quantities';
import { ContentPane } from './content-pane';
import { Button, Notice } from './controls';
import { HeaderPanel } from './header-panel';
import { request } from './host';
import { useRequest } from './use-request';

interface ContentSectionProps {
  file: PageFile;
  summary: Summary | undefined;
  member: number | undefined;
  onOpen: () => void;
  onShowAll: () => void;
}

/** The selected content, with its title, its actions and its member's header. */
export function ContentSection({ file, summary, member, onOpen, onShowAll }: ContentSectionProps): VNode {
  const { layers, version, documentLimit } = file;
  const answer = useRequest('member', member === undefined ? undefined : { layers, member }, version);
  const detail = member === undefined ? undefined : answer.value;
  const isSeveral = (summary?.memberCount ?? 0) > 1;
  const hasNoMembers = summary?.done === true && summary.memberCount === 0;
  const isPart = isSeveral && member !== undefined;
  const isTooLarge = ((isPart ? detail?.size : summary?.size) ?? 0) > documentLimit;

  return (
    <section class="content" aria-label="Content">
      <div class="content-main">
        <div class="title-bar">
          <h2>Content</h2>
          <span class="detail">
            {isPart ? `Member ${formatNumber(member)}` : isSeveral && 'All members joined'}
            {isPart && detail?.name && ` · ${visible(shorten(detail.name, 300))}`}
          </span>
          {isPart && (
            <Button icon="list-flat" title="Show all members joined (Escape)" onClick={onShowAll}>
              Show All
            </Button>
          )}
          {!isTooLarge && !hasNoMembers && (
            <Button icon="go-to-file" title="Open as a read-only document" onClick={onOpen}>
              {isSeveral && !isPart ? 'Open All as Text' : 'Open as Text'}
            </Button>
          )}
        </div>
        {isTooLarge && (
          <Notice tone="info">
            Only the start is shown: this content is over the {formatSize(documentLimit)} limit for a text
            document.
            <Button kind="link" onClick={() => void request('openLimitSetting', null)}>
              Change the limit
            </Button>
          </Notice>
        )}
        <ContentPane selection={{ layers, member }} version={version} />
      </div>
      {member !== undefined && <HeaderPanel detail={detail} onClose={onShowAll} />}
    </section>
  );
}
