import type { VNode } from 'preact';
import type { Mark } from '../../../worker/protocol';
import type { Content } from '../../editor/messages';
import { shorten, visible } from '../../text/inert';
import { formatNumber } from '../../text/quantities';
import { ToneIcon } from '../controls';
import { Fields } from '../header-panel';
import { useRequest } from '../use-request';

interface MarkLineProps {
  content: Content;
  version: string;
  mark: Mark;
  /** Whether it falls inside the row beneath. */
  isWithin: boolean;
  /** Whether there is more room for a hover above than below. */
  isLow: boolean;
}

/** A divider at the start of a member, with its header in a hover; or damage, where it happened. */
export function MarkLine({ content, version, mark, isWithin, isLow }: MarkLineProps): VNode {
  const params = 'member' in mark ? { ...content, member: mark.member } : undefined;
  const { value: detail } = useRequest('member', params, version);
  if ('problem' in mark) {
    const { severity, message } = mark.problem;
    return (
      <div class={`mark damage tone-${severity}`} role="note">
        <span class="label" title={message}>
          <ToneIcon tone={severity} />
          {message}
        </span>
      </div>
    );
  }
  return (
    <div class="mark divider">
      <span class="label">
        Member {formatNumber(mark.member)}
        {detail?.name && ` · ${visible(shorten(detail.name, 120))}`}
        {isWithin && ' · starts within the next row'}
      </span>
      <div class={isLow ? 'hover above' : 'hover'} role="tooltip">
        {detail ? <Fields fields={detail.fields} longest={200} /> : 'This member is still being read.'}
      </div>
    </div>
  );
}
