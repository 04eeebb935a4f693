import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { MarkLine } from '../mark-line';
import { nearestOf, selectedCells, shownColumns, widthOf } from '../model/columns';
import type { Grid } from '../model/grid';
import type { ViewerModel } from '../model/viewer-model';
import { GridHeader } from './grid-header';
import { GridRow, type Placed } from './grid-row';

/** In character cells, on both sides of a value together; table.css has the same figure. */
const cellPadding = 2;
/** In pixels. The columns are drawn anew each time that the view has moved this far sideways. */
const scrollStep = 200;

interface GridSheetProps {
  model: ViewerModel;
  grid: Grid;
  area: RefObject<HTMLDivElement | null>;
  /** In character cells: the width of the pane, and the part of it that the line numbers take. */
  room: number;
  gutter: number;
  /** In pixels. */
  cellWidth: number;
  scrolledAway: number;
}

/** The header and the rows in view. Of the columns too, only those in view are drawn. */
export function GridSheet({
  model,
  grid,
  area,
  room,
  gutter,
  cellWidth,
  scrolledAway,
}: GridSheetProps): VNode {
  const { viewport, navigator, surroundings } = model;
  const [scrollLeft, setScrollLeft] = useState(0);
  const noteScroll = (): void =>
    setScrollLeft(scrollStep * Math.round((area.current?.scrollLeft ?? 0) / scrollStep));
  useLayoutEffect(() => {
    const mounted = new AbortController();
    area.current?.addEventListener('scroll', noteScroll, mounted);
    noteScroll();
    return () => mounted.abort();
  }, []);

  const shown = shownColumns(model);
  let total = 0;
  const placed = shown.map((index, rank): Placed => {
    const column = grid.columns[index];
    const width = widthOf(model, column) + cellPadding;
    return { column, index, rank, width, left: (total += width) - width };
  });
  // A step more is drawn on each side, since the browser scrolls before it tells.
  const [from, to] = [(scrollLeft - scrollStep) / cellWidth, (scrollLeft + scrollStep) / cellWidth + room];
  const inView = placed.filter(({ left, width }) => left + width > from && left < to);
  const caret = nearestOf(shown, navigator.selection.caret.column);

  const revealed = useRef(navigator.caretReveals);
  useLayoutEffect(() => {
    const place = placed.find(({ index }) => index === caret);
    if (revealed.current === navigator.caretReveals || !area.current || !place) return;
    revealed.current = navigator.caretReveals;
    const least = (place.left + place.width + gutter - room) * cellWidth;
    area.current.scrollLeft = Math.min(Math.max(area.current.scrollLeft, least), place.left * cellWidth);
    noteScroll();
  });

  const selected = selectedCells(model, shown);
  return (
    <div class="sheet" style={{ minWidth: `max(100%, ${total + gutter + 1}ch)` }}>
      <GridHeader model={model} columns={inView} caret={caret} cellWidth={cellWidth} />
      <div class="grid-rows" role="rowgroup">
        <div style={{ marginTop: `${-scrolledAway}px` }}>
          {viewport.frame?.lines.map((line) =>
            'mark' in line ? (
              <div key={JSON.stringify(line.mark)} role="row">
                <div role="gridcell">
                  <MarkLine
                    content={model.content}
                    version={surroundings.extent.version}
                    mark={line.mark}
                    isWithin={false}
                  />
                </div>
              </div>
            ) : (
              <GridRow
                key={line.entry.key}
                model={model}
                entry={line.entry}
                columns={inView}
                caret={caret}
                selected={selected}
              />
            ),
          )}
        </div>
      </div>
    </div>
  );
}
