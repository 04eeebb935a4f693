import type { VNode } from 'preact';
import { layerLimit } from '../documents/address';
import type { PageFile } from '../editor/messages';
import { formatFaults } from '../text/quantities';
import { Button, Notice } from './controls';
import { useRequest } from './use-request';

interface LayerNoticeProps {
  file: PageFile;
  onChoose: (layers: number) => void;
}

/** Says that a file was gzipped more than once, and moves between its layers. */
export function LayerNotice({ file, onChoose }: LayerNoticeProps): VNode | null {
  const { layers, version } = file;
  const holdsGzip = file.contentFormat === 'gzip';
  if (layers === 0 && !holdsGzip) return null;
  const times = layers === 1 ? 'twice' : `${layers + 1} times`;

  return (
    <>
      <Notice tone="info">
        {holdsGzip
          ? `The content of ${layers === 0 ? 'this file' : `layer ${layers + 1}`} is itself a gzip file.`
          : `This file was gzipped ${times}. You are looking at the ${layers === 1 ? 'inner' : 'innermost'} one.`}
        {holdsGzip &&
          layers === layerLimit &&
          ` It is past the limit of ${layerLimit} files inside each other.`}
        {layers > 0 && (
          <Button kind="link" onClick={() => onChoose(layers - 1)}>
            Show the outer file
          </Button>
        )}
        {holdsGzip && layers < layerLimit && (
          <Button kind="link" onClick={() => onChoose(layers + 1)}>
            Show the inner file
          </Button>
        )}
      </Notice>
      {Array.from({ length: layers }, (_, outer) => (
        <OuterFaults layers={outer} version={version} />
      ))}
    </>
  );
}

/** A sound inner file must not hide damage in the files around it. */
function OuterFaults({ layers, version }: { layers: number; version: string }): VNode | null {
  const { value: summary } = useRequest('scan', { layers }, version);
  if (!summary || summary.errorCount + summary.warningCount === 0) return null;
  return (
    <Notice tone={summary.errorCount > 0 ? 'error' : 'warning'}>
      {layers === 0 ? 'The outer file' : `Layer ${layers + 1}`} has {formatFaults(summary)}.
    </Notice>
  );
}
