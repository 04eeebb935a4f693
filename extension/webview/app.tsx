import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Selection } from '../editor/messages';
import { visible } from '../text/inert';
import { ArchivePage } from './archive/archive-page';
import { Breadcrumb } from './breadcrumb';
import { ChangeNotice } from './change-notice';
import { Button, Loading, Placeholder } from './controls';
import { onHostEvent, request, vscode } from './host';
import { Overview } from './members/overview';
import { RawDeflateLink } from './raw-deflate-link';
import { useFile } from './use-file';
import { freshView, load, useViewState, viewOfEntry, viewOfMember, type ViewState } from './view-state';

export function App(): VNode {
  const [view, update] = useViewState();
  const [wanted, setWanted] = useState<Selection>();
  const [retries, setRetries] = useState(0);

  // A layout effect runs before the effects that make requests, so `ready` is the first message.
  useLayoutEffect(() => {
    vscode.postMessage({ type: 'ready' });
    return onHostEvent((event) => {
      if (event.type !== 'reveal') return;
      const { selection } = event;
      viewOfSelection(selection).then(
        (change) => {
          update(change);
          setWanted(selection);
        },
        () => undefined,
      );
    });
  }, []);

  const state = useFile(view.place, view.isFollowing, retries);
  const { file, error } = state;
  const failure = (message: string): VNode => (
    <Placeholder tone="error" message={visible(message)}>
      <Button kind="primary" onClick={() => setRetries(retries + 1)}>
        Try Again
      </Button>
      {view.place?.entry && (
        <Button kind="link" onClick={() => update({ ...freshView, place: {} })}>
          Show the outermost file
        </Button>
      )}
    </Placeholder>
  );

  // What was last seen of a file that is followed stays in view while the file is away.
  if (error !== undefined && !(file && view.isFollowing)) return failure(error);
  // What was described before the user went elsewhere must not be shown with the new state.
  if (!file || (view.place && view.place.entry !== file.content.entry)) return <Loading />;
  if (file.refusal !== undefined) {
    return (
      <Placeholder tone="warning" message={visible(file.refusal)}>
        <Button kind="primary" onClick={() => void request('openAsItIs', null)}>
          Open As It Is
        </Button>
        {file.abilities.kind === 'unknown' && !file.content.entry && <RawDeflateLink />}
      </Placeholder>
    );
  }
  const key = JSON.stringify([file.content, state.generation, retries]);
  const shared = { file, view, update, failure, onArrive: () => setWanted(undefined) };
  const breadcrumb = <Breadcrumb file={file} update={update} />;
  if (file.archive && !view.showsMembers) {
    return (
      <ArchivePage key={key} {...shared} archive={file.archive} wanted={wanted} breadcrumb={breadcrumb} />
    );
  }
  const isWanted = wanted?.layers === file.content.layers && wanted.entry === file.content.entry;
  return (
    <Overview
      key={`${key} ${file.reading}`}
      {...shared}
      wanted={isWanted ? wanted : undefined}
      breadcrumb={breadcrumb}
    >
      <ChangeNotice state={state} />
    </Overview>
  );
}

/** An entry's own bytes are shown in the tree of the archive that has it, and only the worker knows which that is. */
async function viewOfSelection({ entry, layers, member, offset }: Selection): Promise<Partial<ViewState>> {
  if (!entry || layers > 0)
    return {
      ...freshView,
      ...viewOfMember(member),
      place: { entry, layers },
      showsMembers: (member ?? offset) !== undefined,
    };
  const outer = (await request('entry', { entry, layers })).trail.at(-1);
  const { place, toggled } = load('view') ?? {};
  const selected = viewOfEntry(
    entry.slice(outer ? outer.length + 1 : 0),
    place?.entry === outer ? toggled : [],
  );
  return { showsMembers: false, ...selected, place: { entry: outer } };
}
