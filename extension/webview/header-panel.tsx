import type { VNode } from 'preact';
import type { Field, MemberDetail } from '../../worker/protocol';
import { shorten, visible } from '../text/inert';
import { Button, Notice } from './controls';

/** A name or a comment can be a mebibyte long. */
const longestValue = 4000;

interface HeaderPanelProps {
  /** Absent until the scan has passed the member. */
  detail: MemberDetail | undefined;
  /** Absent where the member cannot be a document of its own. */
  onOpen: (() => void) | undefined;
  onClose: () => void;
}

/** The header and trailer of the selected member. */
export function HeaderPanel({ detail, onOpen, onClose }: HeaderPanelProps): VNode {
  return (
    <aside class="header-panel" aria-label="Header" tabIndex={0}>
      <div class="title-bar">
        <h2>Header</h2>
        <span class="detail" />
        {onOpen && <Button icon="go-to-file" title="Open this member as a document" onClick={onOpen} />}
        <Button icon="close" title="Close the header" onClick={onClose} />
      </div>
      {detail?.problems.map(({ severity, message }) => (
        <Notice tone={severity}>{message}</Notice>
      ))}
      {detail ? (
        <Fields fields={detail.fields} longest={longestValue} />
      ) : (
        <Notice tone="info">This member is still being read.</Notice>
      )}
    </aside>
  );
}

export function Fields({ fields, longest }: { fields: Field[]; longest: number }): VNode {
  return (
    <dl class="fields">
      {fields.map(({ label, value }) => (
        <>
          <dt>{visible(label)}</dt>
          <dd>{visible(shorten(value, longest))}</dd>
        </>
      ))}
    </dl>
  );
}
