import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { isContainerKind, type Result } from '../../../worker/protocol';
import type { PageFile } from '../../editor/messages';
import { visible } from '../../text/inert';
import { isMedia } from '../../text/names';

import { Button, Notice, type Tone, ToneIcon } from '../controls';
import { Fields } from '../header-panel';
import { request } from '../host';
import { ToolSlot } from '../tool-slot';
import { useRequest } from '../use-request';
import type { UpdateView, ViewState } from '../view-state';
import type { Jump } from '../viewer/model/actions';
import type { WholeDocument } from '../viewer/toolbar';
import { Viewer } from '../viewer/viewer';

interface EntrySectionProps {
  file: PageFile;
  /** The path of the chosen one from the outermost file. Give the section a new `key` when it changes. */
  entry: string | undefined;
  view: ViewState;
  update: UpdateView;
  jumpTo: Jump | undefined;
  onEnter: (entry: string) => void;
}

/** The chosen entry's content, or what stands in for it, and beside that its details. */
export function EntrySection(props: EntrySectionProps): VNode {
  const { entry, view, update } = props;
  const { value: detail, error } = useRequest(
    'entry',
    entry === undefined ? undefined : { entry, layers: 0 },
    0,
  );
  const isShown = entry !== undefined && detail !== undefined && detail.type !== 'directory';
  return (
    <section class="content" aria-label="Content">
      {isShown ? (
        <EntryContent {...props} entry={entry} detail={detail} />
      ) : (
        <Remark>
          {error === undefined
            ? (entry === undefined || detail) && 'Choose a file to see its content.'
            : visible(error)}
        </Remark>
      )}
      {isShown && view.showsDetails && (
        <aside class="header-panel" aria-label="Details" tabIndex={0}>
          <div class="title-bar">
            <h2>Details</h2>
            <span class="detail" />
            <Button icon="close" title="Close the details" onClick={() => update({ showsDetails: false })} />
          </div>
          <Fields fields={detail.fields} longest={4000} />
        </aside>
      )}
    </section>
  );
}

function EntryContent(props: EntrySectionProps & { entry: string; detail: Result<'entry'> }): VNode {
  const { file, entry, detail, view, update } = props;
  const { refusal, contentFormat, contentKind = 'unknown' } = detail;
  const content = { entry, layers: 0 };
  const fitsDocument = detail.size <= file.documentLimit;
  const open = (): void => void request('openEntry', content);
  const buttons = (
    <>
      {!refusal && (
        <Button
          icon="save-as"
          title="Save This Entry As…"
          onClick={() => void request('saveEntry', content)}
        />
      )}
      <Button
        icon="info"
        title="Show Details"
        pressed={view.showsDetails === true}
        onClick={() => update({ showsDetails: !view.showsDetails })}
      />
    </>
  );
  const standIn = (tone: Tone, text: string, label: string | false, onClick: () => void): VNode => (
    <div class="viewer">
      <div class="title-bar viewer-bar">
        <h2>Content</h2>
        <span class="detail" />
        {buttons}
      </div>
      <Remark>
        <span>
          <ToneIcon tone={tone} /> {text}
        </span>
        {label && (
          <Button kind="primary" onClick={onClick}>
            {label}
          </Button>
        )}
      </Remark>
    </div>
  );
  if (refusal) {
    const tone = refusal.kind === 'needs-password' ? 'info' : 'error';
    return standIn(
      tone,
      `${refusal.message}.`,
      detail.isEncrypted && 'Enter Password…',
      () => void request('askForPassword', null),
    );
  }
  if (contentFormat && isContainerKind(contentKind))
    return standIn('info', `This is a ${contentFormat} file.`, 'Look Inside', () => props.onEnter(entry));
  if (isMedia(entry) && fitsDocument && contentKind === 'unknown')
    return standIn('info', 'VS Code has a preview for this kind of file.', 'Open Preview', open);
  return (
    <EntryViewer {...props} whole={fitsDocument ? { isEditable: detail.isEditable, open } : undefined}>
      {buttons}
    </EntryViewer>
  );
}

function EntryViewer(
  props: EntrySectionProps & {
    entry: string;
    detail: Result<'entry'>;
    children: ComponentChildren;
    whole: WholeDocument | undefined;
  },
): VNode {
  const { file, entry, detail } = props;
  const [slot, setSlot] = useState<HTMLElement | null>(null);
  const content = { entry, layers: 0 };
  const { value: summary } = useRequest('scan', content, 0);
  const { size = 0, done = false, errorCount = 0 } = summary ?? {};
  const { value: problems = [] } = useRequest(
    'problems',
    errorCount > 0 ? { ...content, start: 0, count: 1 } : undefined,
    0,
  );
  return (
    <div class="entry-viewer">
      <div class="title-bar">
        <span class="detail" />
        <div class="tools" ref={setSlot} />
        {props.children}
      </div>
      {problems.map(({ message }) => (
        <Notice tone="error">{message}</Notice>
      ))}
      <ToolSlot value={slot}>
        <Viewer
          content={content}
          extent={{
            size,
            done,
            estimate: done ? size : Math.max(size, detail.size),
            version: detail.version,
          }}
          settings={file.editor}
          hasSeveralMembers={false}
          isFollowing={false}
          jumpTo={props.jumpTo}
          whole={props.whole}
        />
      </ToolSlot>
    </div>
  );
}

function Remark({ children }: { children: ComponentChildren }): VNode {
  return (
    <div class="stand-in" role="status">
      {children}
    </div>
  );
}
