import type { VNode } from 'preact';
import { isContainerKind, type Result } from '../../../worker/protocol';
import type { Content, PageFile } from '../../editor/messages';
import { ContentView } from '../content/content-view';
import { extentOf } from '../content/extent';
import { Button, Loading, Notice, StandIn, type Tone, ToneIcon } from '../controls';
import { request } from '../host';
import { InToolSlot } from '../tool-slot';
import { useRequest } from '../use-request';
import type { UpdateView, ViewState } from '../view-state';
import type { Jump } from '../viewer/model/actions';

interface EntryContentProps {
  file: PageFile;
  /** Its path from the outermost file. */
  entry: string;
  detail: Result<'entry'>;
  view: ViewState;
  update: UpdateView;
  jumpTo: Jump | undefined;
  onEnter: (entry: string) => void;
}

/** An entry's content, or what stands in for it. A compressed entry, such as `app.log.gz`, shows what it holds. */
export function EntryContent(props: EntryContentProps): VNode {
  const { entry, detail } = props;
  const { refusal, contentFormat = 'unknown', contentKind } = detail;
  const inner = useRequest('describe', contentKind === 'stream' ? { place: { entry } } : undefined, 0);
  const enter = (): void => props.onEnter(entry);
  if (refusal) {
    const tone = refusal.kind === 'needs-password' ? 'info' : 'error';
    const action = detail.isEncrypted ? 'Enter Password…' : undefined;
    return standIn(tone, `${refusal.message}.`, action, () => void request('askForPassword', null));
  }
  if (!isContainerKind(contentKind))
    return <EntryViewer {...props} content={{ entry, layers: 0 }} isBinary={contentKind !== 'text'} />;
  if (contentKind === 'stream' && !inner.value && inner.error === undefined) return <Loading />;
  if (!inner.value || inner.value.refusal !== undefined || isContainerKind(inner.value.contentKind))
    return standIn('info', `This is a ${contentFormat} file.`, 'Look Inside', enter);
  return (
    <>
      <EntryViewer {...props} content={inner.value.content} isBinary={inner.value.contentKind !== 'text'} />
      <InToolSlot>
        <Button icon="file-zip" title="Look Inside: show its members and headers" onClick={enter} />
      </InToolSlot>
    </>
  );
}

function standIn(tone: Tone, text: string, action: string | undefined, onClick: () => void): VNode {
  return (
    <StandIn>
      <span>
        <ToneIcon tone={tone} /> {text}
      </span>
      {action && (
        <Button kind="primary" onClick={onClick}>
          {action}
        </Button>
      )}
    </StandIn>
  );
}

function EntryViewer(props: EntryContentProps & { content: Content; isBinary: boolean }): VNode {
  const { file, entry, detail, content } = props;
  const { value: summary } = useRequest('scan', content, 0);
  const isOwnBytes = content.layers === 0;
  const extent = extentOf(detail, summary);
  if (isOwnBytes && !extent.done) extent.estimate = Math.max(extent.size, detail.size);
  const fitsDocument = (isOwnBytes || extent.done) && extent.estimate <= file.documentLimit;
  const whole = {
    isEditable: isOwnBytes && detail.isEditable,
    open: () => void request(isOwnBytes ? 'openEntry' : 'openDocument', content),
  };
  return (
    <>
      {Array.from({ length: content.layers + 1 }, (_, layers) => (
        <FirstProblem content={{ entry, layers }} />
      ))}
      <ContentView
        names={[entry]}
        hasColours
        isBinary={props.isBinary}
        view={props.view}
        update={props.update}
        content={content}
        extent={extent}
        settings={file.editor}
        hasSeveralMembers={!isOwnBytes && (summary?.memberCount ?? 0) > 1}
        isFollowing={false}
        jumpTo={isOwnBytes ? props.jumpTo : undefined}
        whole={fitsDocument ? whole : undefined}
      />
    </>
  );
}

/** Tells of damage in one layer of the entry, which the listing of the archive cannot know of. */
function FirstProblem({ content }: { content: Content }): VNode | null {
  const { errorCount = 0, warningCount = 0 } = useRequest('scan', content, 0).value ?? {};
  const params = errorCount + warningCount > 0 ? { ...content, start: 0, count: 1 } : undefined;
  const problem = useRequest('problems', params, 0).value?.at(0);
  return problem ? <Notice tone={problem.severity}>{problem.message}</Notice> : null;
}
