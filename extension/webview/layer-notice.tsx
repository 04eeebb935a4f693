import type { VNode } from 'preact';
import { isContainerKind, maxLayers } from '../../worker/protocol';
import type { Content, PageFile } from '../editor/messages';
import { formatFaults } from '../text/quantities';
import { Button, Notice } from './controls';
import { useRequest } from './use-request';
import { freshView, type UpdateView } from './view-state';

/** Says that a file was compressed more than once, and moves between its layers. */
export function LayerNotice({ file, update }: { file: PageFile; update: UpdateView }): VNode | null {
  const { content, version, contentFormat, contentKind, archive, isAtLimit } = file;
  const first = content.entry ? 1 : 0;
  const removed = content.layers - first;
  const holdsFile = !archive && isContainerKind(contentKind);
  if (removed === 0 && !holdsFile) return null;
  const choose = (layers: number): void => update({ ...freshView, place: { ...content, layers } });
  const times = removed === 1 ? 'twice' : `${removed + 1} times`;
  return (
    <>
      <Notice tone="info">
        {holdsFile
          ? `The content of ${removed === 0 ? 'this file' : `layer ${removed + 1}`} is itself a ${contentFormat} file.`
          : `This file was ${file.isAllGzip ? 'gzipped' : 'compressed'} ${times}. You are looking at the ${removed === 1 ? 'inner' : 'innermost'} one.`}
        {holdsFile && isAtLimit && ` It is past the limit of ${maxLayers} layers.`}
        {removed > 0 && (
          <Button kind="link" onClick={() => choose(content.layers - 1)}>
            Show the outer file
          </Button>
        )}
        {holdsFile && !isAtLimit && (
          <Button kind="link" onClick={() => choose(content.layers + 1)}>
            Show the inner file
          </Button>
        )}
      </Notice>
      {Array.from({ length: removed }, (_, outer) => (
        <OuterFaults content={{ ...content, layers: first + outer }} number={outer + 1} version={version} />
      ))}
    </>
  );
}

/** A sound inner file must not hide damage in the files around it. */
function OuterFaults({
  content,
  number,
  version,
}: {
  content: Content;
  number: number;
  version: string;
}): VNode | null {
  const { value: summary } = useRequest('scan', content, version);
  if (!summary || summary.errorCount + summary.warningCount === 0) return null;
  return (
    <Notice tone={summary.errorCount > 0 ? 'error' : 'warning'}>
      {number === 1 ? 'The outer file' : `Layer ${number}`} has {formatFaults(summary)}.
    </Notice>
  );
}
