import type { VNode } from 'preact';
import type { Summary } from '../../../worker/protocol';
import type { PageFile } from '../../editor/messages';
import { formatNumber } from '../../text/quantities';
import { Button, Notice } from '../controls';
import { Fields } from '../header-panel';
import { request } from '../host';
import { Pane } from '../layout/pane';
import { useActions } from '../use-actions';
import { useRequest } from '../use-request';

interface HeaderPaneProps {
  file: PageFile;
  summary: Summary;
  member: number;
  onOpen: (member: number) => void;
}

/** The header and trailer of one member. */
export function HeaderPane({ file, summary, member, onOpen }: HeaderPaneProps): VNode {
  const params = { ...file.content, member };
  const answer = useRequest('member', params, file.version);
  // The last answer stays until the next comes, so the title says which member that was about.
  const detail = summary.done || member <= summary.memberCount ? answer.value : undefined;
  const shown = (detail && answer.params?.member) ?? member;
  const isSeveral = summary.memberCount > 1;
  const copy = async (): Promise<void> => {
    const { fields } = await request('member', params);
    await request('copyText', fields.map(({ label, value }) => `${label}: ${value}\n`).join(''));
  };
  useActions({ 'page.copyHeader': () => void copy().catch(() => undefined) });

  const tools = isSeveral && (
    <>
      <span class="detail">of member {formatNumber(shown)}</span>
      {detail && detail.size <= file.documentLimit && (
        <Button icon="go-to-file" title="Open This Member in the Text Editor" onClick={() => onOpen(shown)} />
      )}
    </>
  );
  return (
    <Pane name="header" title="Header" tools={tools}>
      <div class="header-panel" role="group" aria-label="Header" tabIndex={0}>
        {detail?.problems.map(({ severity, message }) => (
          <Notice tone={severity}>{message}</Notice>
        ))}
        {detail?.warc?.hasBody && (
          <p class="open-body">
            <Button
              kind="primary"
              title="Open the decoded body as a read-only document or a picture"
              onClick={() => void request('command', { ...file.content, member: shown, name: 'openBody' })}
            >
              Open Response Body
            </Button>
          </p>
        )}
        {detail ? (
          <Fields fields={detail.fields} />
        ) : (
          <Notice tone="info">This member is still being read.</Notice>
        )}
      </div>
    </Pane>
  );
}
