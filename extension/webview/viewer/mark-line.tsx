import type { VNode } from 'preact';
import { type Mark, recordLabel } from '../../../worker/protocol';
import type { Content } from '../../editor/messages';
import { shorten, visible } from '../../text/inert';
import { formatNumber } from '../../text/quantities';
import { ToneIcon } from '../controls';
import { useRequest } from '../use-request';

interface MarkLineProps {
  content: Content;
  version: string;
  mark: Mark;
  /** Whether it falls inside the row beneath. */
  isWithin: boolean;
}

/** A divider at the start of a member; or damage, where it happened. */
export function MarkLine({ content, version, mark, isWithin }: MarkLineProps): VNode {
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
  const name = detail?.warc ? recordLabel(detail.warc) : detail?.name;
  return (
    <div class="mark divider">
      <span class="label" data-header-of={mark.member}>
        Member {formatNumber(mark.member)}
        {name && ` · ${visible(shorten(name, 120))}`}
        {isWithin && ' · starts at the mark in the next row'}
      </span>
    </div>
  );
}
