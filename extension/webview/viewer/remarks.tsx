import type { VNode } from 'preact';
import { Button, Icon } from '../controls';
import type { ViewerModel } from './model/viewer-model';

/** What the viewer has to say over its text: that there is none, what it waits for, or why it is not where it was sent. */
export function Remarks({ model }: { model: ViewerModel }): VNode {
  const { viewport, navigator, surroundings, isFiltered } = model;
  const isKnown = viewport.isSettled || surroundings.extent.done;
  const waitingFor = navigator.waitingFor ?? (isKnown ? undefined : 'this place');
  const isLeftBehind = surroundings.isFollowing && !navigator.isPinned && !navigator.isMoving;
  const note = model.note?.signal.aborted === false ? model.note : undefined;
  return (
    <>
      {viewport.frame?.lines.length === 0 && !model.filtering.isRunning && (
        <p class="remark">
          {isFiltered
            ? 'No line passes the filters.'
            : model.shownGrid
              ? 'The table has no rows.'
              : 'There is no content.'}
        </p>
      )}
      {waitingFor !== undefined ? (
        <div class="widget waiting" role="status">
          <Icon name="loading codicon-modifier-spin" />
          {isFiltered ? 'Filtering' : 'Reading'} as far as {waitingFor}…
          {navigator.isMoving && (
            <Button kind="link" onClick={() => navigator.cancel()}>
              Cancel
            </Button>
          )}
        </div>
      ) : note ? (
        <div class="widget note" role="status">
          {note.text}
          {note.showAll && (
            <Button kind="link" onClick={note.showAll}>
              Show It
            </Button>
          )}
        </div>
      ) : (
        isLeftBehind && (
          <div class="widget note" role="status">
            Following is paused.
            <Button kind="link" onClick={() => navigator.goToEnd(false)}>
              Go to the End
            </Button>
          </div>
        )
      )}
    </>
  );
}
