import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Content, EditorSettings } from '../../editor/messages';
import { visible } from '../../text/inert';
import { Button, Icon, Notice } from '../controls';
import { useRequest } from '../use-request';
import { FindBox } from './find-box';
import { GoToBox } from './go-to-box';
import { dispatch, pageBindings } from './keys';
import { copy, goTo, type Jump, jump } from './model/actions';
import { openFind, restartSearch } from './model/finding';
import type { Extent } from './model/sources';
import { ViewerModel } from './model/viewer-model';
import { TextArea } from './text-area';
import { Toolbar, type WholeDocument } from './toolbar';

interface ViewerProps {
  /** Give the viewer a new `key` when this changes, or when the content does other than by growing. */
  content: Content;
  extent: Extent;
  settings: EditorSettings;
  hasSeveralMembers: boolean;
  isFollowing: boolean;
  /** Each new object is gone to once. */
  jumpTo: Jump | undefined;
  /** Absent for content that cannot grow. */
  onFollow?: (isFollowing: boolean) => void;
  /** The user has moved into another member. */
  onMember?: (member: number) => void;
  /** Absent while the content is too large for a document, or is still being measured. */
  whole: WholeDocument | undefined;
}

/** Shows content of any size, by fetching only the rows in view. */
export function Viewer(props: ViewerProps): VNode {
  const { content, extent, settings, hasSeveralMembers, isFollowing, jumpTo } = props;
  const told = {
    extent,
    isFollowing,
    hasSeveralMembers,
    wrapsByDefault: settings.wordWrap,
    tabSize: settings.tabSize,
  };
  const [, setRevision] = useState(0);
  const model = useMemo(
    () =>
      new ViewerModel(content, { ...told, width: 80, height: 1 }, () => setRevision((count) => count + 1)),
    [],
  );
  const { viewport, navigator } = model;
  const area = useRef<HTMLDivElement>(null);
  const findInput = useRef<HTMLInputElement>(null);
  const [findRequests, setFindRequests] = useState(0);
  const [isGoingTo, setGoingTo] = useState(false);
  const focusText = (): void => area.current?.focus();
  const open = {
    find: (): void => {
      openFind(model);
      setFindRequests((count) => count + 1);
    },
    goTo: (): void => setGoingTo(true),
  };

  // After lone CRs, the scan may yet come to an LF. The rows and the matches are then of other lines.
  const formVersion = `${extent.version} ${model.form?.lineEnd === '\r' && extent.done}`;
  const { value: form, error: formError } = useRequest('textForm', model.view, formVersion);
  useLayoutEffect(() => {
    const isRecounted = model.form && form && model.form.lineEnd !== form.lineEnd;
    model.form = form ?? model.form;
    model.surround(told);
    if (isRecounted) restartSearch(model);
  }, [form, JSON.stringify(told)]);

  useLayoutEffect(() => {
    if (findRequests === 0) return;
    findInput.current?.focus();
    findInput.current?.select();
  }, [findRequests]);

  useLayoutEffect(() => {
    const mounted = new AbortController();
    document.addEventListener('keydown', (event) => dispatch(event, pageBindings(model, open)), mounted);
    // Copy in the context menu and in the Edit menu.
    const onCopy = (): void => {
      if (document.activeElement === area.current && getSelection()?.isCollapsed) copy(model);
    };
    document.addEventListener('copy', onCopy, mounted);
    restartSearch(model, model.options.filter ? viewport.position.key : undefined);
    return () => {
      mounted.abort();
      model.dispose();
    };
  }, []);

  useLayoutEffect(() => {
    if (jumpTo) jump(model, jumpTo);
  }, [jumpTo]);

  const member = viewport.isSettled && navigator.isByUser ? model.currentEntry?.row.member : undefined;
  useEffect(() => {
    if (member !== undefined) props.onMember?.(member);
  }, [member]);

  const error = formError ?? viewport.store.error;
  const waitingFor = navigator.waitingFor ?? (viewport.isSettled || extent.done ? undefined : 'this place');
  const retry = (): void => {
    viewport.store.error = undefined;
    model.refresh();
  };

  return (
    <div
      class="viewer"
      style={{ '--line-height': `${settings.lineHeight}px`, tabSize: String(settings.tabSize) }}
    >
      <Toolbar
        model={model}
        whole={props.whole}
        onFind={open.find}
        onGoTo={open.goTo}
        onFollow={props.onFollow}
      />
      {error !== undefined && (
        <Notice tone="error">
          {visible(error)}
          <Button kind="link" onClick={retry}>
            Try again
          </Button>
        </Notice>
      )}
      <div class="viewer-body">
        {model.options.isFinding && <FindBox model={model} input={findInput} onLeave={focusText} />}
        {isGoingTo && (
          <GoToBox
            onBlur={() => setGoingTo(false)}
            onDone={(destination) => {
              focusText();
              if (destination) goTo(model, destination);
            }}
          />
        )}
        <TextArea model={model} area={area} />
        {viewport.frame?.lines.length === 0 && !model.search.isRunning && (
          <p class="remark">{model.filter ? 'No line matches.' : 'There is no content.'}</p>
        )}
        {waitingFor !== undefined && error === undefined && (
          <div class="widget waiting" role="status">
            <Icon name="loading codicon-modifier-spin" />
            Reading as far as {waitingFor}…
            {navigator.isMoving && (
              <Button kind="link" onClick={() => navigator.cancel()}>
                Cancel
              </Button>
            )}
          </div>
        )}
      </div>
    </div>
  );
}
