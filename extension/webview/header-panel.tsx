import type { VNode } from 'preact';
import type { MemberDetail } from '../../worker/protocol';
import { shorten, visible } from '../text/inert';
import { Button, Notice } from './controls';

/** A name or a comment can be a mebibyte long. */
const longestValue = 4000;

interface HeaderPanelProps {
  /** Absent until the scan has passed the member. */
  detail: MemberDetail | undefined;
  onClose: () => void;
}

/** The header and trailer of the selected member. */
export function HeaderPanel({ detail, onClose }: HeaderPanelProps): VNode {
  return (
    <aside class="header-panel" aria-label="Header" tabIndex={0}>
      <div class="title-bar">
        <h2>Header</h2>
        <Button icon="close" title="Close the header" onClick={onClose} />
      </div>
      {detail?.problems.map(({ severity, message }) => (
        <Notice tone={severity}>{message}</Notice>
      ))}
      <dl>
        {detail?.fields.map(({ label, value }) => (
          <>
            <dt>{visible(label)}</dt>
            <dd>{visible(shorten(value, longestValue))}</dd>
          </>
        ))}
      </dl>
    </aside>
  );
}
