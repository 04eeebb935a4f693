import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { visible } from '../text/inert';
import { Button, Notice } from './controls';
import type { FileState } from './use-file';

/** Says that the file was cut, replaced or deleted while it was open. */
export function ChangeNotice({ state: { file, error, upheaval } }: { state: FileState }): VNode | null {
  const [dismissed, setDismissed] = useState<FileState['upheaval']>();
  if (error !== undefined) {
    return (
      <Notice tone="warning" role="alert">
        {visible(error).replace(/\.?$/, '.')} It may have been deleted or rotated; following goes on when it
        is back.
      </Notice>
    );
  }
  if (!upheaval || upheaval === dismissed) return null;
  return (
    <Notice tone="info" role="alert">
      {file?.abilities.joinsFiles
        ? 'The log was rotated'
        : `The file was ${upheaval.change === 'cut' ? 'cut short' : 'replaced'}`}{' '}
      (noticed at {upheaval.time.toLocaleTimeString()}). This is what it holds now.
      <Button kind="link" onClick={() => setDismissed(upheaval)}>
        Dismiss
      </Button>
    </Notice>
  );
}
