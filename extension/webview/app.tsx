import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Selection } from '../editor/messages';
import { visible } from '../text/inert';
import { ChangeNotice } from './change-notice';
import { Button, Placeholder } from './controls';
import { onHostEvent, request, vscode } from './host';
import { Overview } from './overview';
import { useFile } from './use-file';
import { useViewState, viewOfMember } from './view-state';

export function App(): VNode | null {
  const [view, update] = useViewState();
  const [wanted, setWanted] = useState<Selection>();
  const [retries, setRetries] = useState(0);

  // A layout effect runs before the effects that make requests, so `ready` is the first message.
  useLayoutEffect(() => {
    vscode.postMessage({ type: 'ready' });
    return onHostEvent((event) => {
      if (event.type !== 'reveal') return;
      const { layers, member } = event.selection;
      update({ ...viewOfMember(member), layers });
      setWanted(event.selection);
    });
  }, []);

  const state = useFile(view.layers, view.isFollowing, retries);
  const { file, error } = state;
  const failure = (message: string): VNode => (
    <Placeholder tone="error" message={visible(message)}>
      <Button kind="primary" onClick={() => setRetries(retries + 1)}>
        Try Again
      </Button>
    </Placeholder>
  );

  // What was last seen of a file that is followed stays in view while the file is away.
  if (error !== undefined && !(file && view.isFollowing)) return failure(error);
  if (!file) return null;
  if (file.refusal !== undefined) {
    return (
      <Placeholder tone="warning" message={visible(file.refusal)}>
        <Button kind="primary" onClick={() => void request('openAsItIs', null)}>
          Open As It Is
        </Button>
      </Placeholder>
    );
  }
  return (
    <Overview
      key={`${file.layers} ${state.generation} ${retries}`}
      file={file}
      view={view}
      wanted={wanted?.layers === file.layers ? wanted : undefined}
      update={update}
      onArrive={() => setWanted(undefined)}
      failure={failure}
    >
      <ChangeNotice state={state} />
    </Overview>
  );
}
