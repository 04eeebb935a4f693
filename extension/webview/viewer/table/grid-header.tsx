import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { shorten, visible } from '../../../text/inert';
import { resize, widthOf } from '../model/columns';
import type { ViewerModel } from '../model/viewer-model';
import type { Placed } from './grid-row';

interface GridHeaderProps {
  model: ViewerModel;
  columns: Placed[];
  /** The index of the caret's column. */
  caret: number;
  /** In pixels. */
  cellWidth: number;
}

/** The names of the columns in view, each with a grip for its width. */
export function GridHeader({ model, columns, caret, cellWidth }: GridHeaderProps): VNode {
  const origin = useRef({ x: 0, width: 0 });
  const fit = ({ column, index }: Placed): void => {
    const lengths = (model.viewport.frame?.lines ?? []).map(({ entry: { cells } }) =>
      cells?.aside ? 0 : (cells?.values[index]?.length ?? 0),
    );
    resize(model, column, Math.max(column.title.length, ...lengths));
  };
  return (
    <div class="line grid-header" role="row" aria-rowindex={1}>
      <span class="gutter" role="columnheader" aria-colindex={1}>
        <span class="unseen">Line</span>
      </span>
      <span style={{ width: `${columns.at(0)?.left ?? 0}ch` }} />
      {columns.map((place) => {
        const { column, index, rank, width } = place;
        const title = visible(shorten(column.title, 500));
        const classes = [
          'cell',
          column.isNumeric && 'number',
          !column.name && 'unnamed',
          index === caret && 'chosen',
        ];
        return (
          <span
            key={index}
            class={classes.filter(Boolean).join(' ')}
            role="columnheader"
            aria-colindex={rank + 2}
            data-column={index}
            title={title}
            style={{ width: `${width}ch` }}
          >
            <span class="name">{title}</span>
            <span
              class="grip"
              title="Drag to resize, or double-click to fit"
              onMouseDown={(event) => event.stopPropagation()}
              onPointerDown={({ currentTarget, pointerId, clientX }) => {
                origin.current = { x: clientX, width: widthOf(model, column) };
                currentTarget.setPointerCapture(pointerId);
              }}
              onPointerMove={({ currentTarget, pointerId, clientX }) => {
                if (currentTarget.hasPointerCapture(pointerId))
                  resize(model, column, origin.current.width + (clientX - origin.current.x) / cellWidth);
              }}
              onDblClick={() => fit(place)}
            />
          </span>
        );
      })}
    </div>
  );
}
