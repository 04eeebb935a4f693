import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { visible } from '../text/inert';
import { Button, Placeholder } from './controls';
import { onHostEvent, request, vscode } from './host';
import { Overview } from './overview';
import { useRequest } from './use-request';
import { useViewState, viewOfMember } from './view-state';

export function App(): VNode | null {
  const [view, update] = useViewState();
  const [changes, setChanges] = useState(0);
  const [retries, setRetries] = useState(0);

  // A layout effect runs before the effects that make requests, so `ready` is the first message.
  useLayoutEffect(() => {
    vscode.postMessage({ type: 'ready' });
    return onHostEvent((event) => {
      if (event.type === 'changed') {
        setChanges((count) => count + 1);
        return;
      }
      const { layers, member } = event.selection;
      update({ ...viewOfMember(member), layers });
    });
  }, []);

  const { value: file, error } = useRequest('describe', { layers: view.layers }, changes + retries);
  const failure = (message: string): VNode => (
    <Placeholder tone="error" message={visible(message)}>
      <Button kind="primary" onClick={() => setRetries(retries + 1)}>
        Try Again
      </Button>
    </Placeholder>
  );

  if (error !== undefined) return failure(error);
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
    <Overview key={`${file.layers} ${retries}`} file={file} view={view} update={update} failure={failure} />
  );
}
