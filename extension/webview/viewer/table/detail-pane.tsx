import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../../controls';
import { Sash } from '../../layout/sash';
import { usePageWidth } from '../../layout/use-size';
import type { ViewerModel } from '../model/viewer-model';

/** In pixels. */
const defaultWidth = 340;
const minWidth = 180;

interface DetailPaneProps {
  model: ViewerModel;
  title: string;
  /** Buttons beside the title. */
  tools: ComponentChildren;
  onClose: () => void;
  children: ComponentChildren;
}

/** A pane beside the rows, or in a narrow page, below them. */
export function DetailPane({ model, title, tools, onClose, children }: DetailPaneProps): VNode {
  const [dragged, setDragged] = useState<number>();
  const page = usePageWidth();
  const max = Math.max(Math.round(page.width / 2), minWidth);
  const width = Math.min(dragged ?? model.options.paneWidth ?? defaultWidth, max);
  return (
    <div class="detail" role="group" aria-label={title} style={{ '--width': `${width}px` }}>
      <div class="detail-title">
        <h2 title={title}>{title}</h2>
        {tools}
        <Button icon="close" title="Close the Pane" onClick={onClose} />
      </div>
      <div class="detail-body" role="region" aria-label={`${title}: details`} tabIndex={0}>
        {children}
      </div>
      {!page.isNarrow && (
        <Sash
          label="Width of the pane"
          side="right"
          width={width}
          min={minWidth}
          max={max}
          onResize={setDragged}
          onDone={(paneWidth) => {
            model.choose({ paneWidth });
            setDragged(undefined);
          }}
        />
      )}
    </div>
  );
}
