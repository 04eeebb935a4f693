import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useHeight } from '../layout/use-size';
import { Scrollbar } from './scrollbar';

/** In pixels: the height of the headings, and by default that of a row. */
export const rowHeight = 22;

interface VirtualListProps {
  /** Prefixes the ids of the rows. */
  id: string;
  label: string;
  count: number;
  /** How many rows to show. The list fills its parent, and tells through `onFit` how many rows that holds. */
  visible: number;
  rowHeight?: number;
  /** The first row in view; see `clampTop`. */
  top: number;
  /** The selected row, or -1. */
  selected: number;
  /** A row to highlight without selecting it. The keys start from there. */
  current?: number;
  header?: ComponentChildren;
  /** Makes it a tree: says how deep a row lies and, for a folder, whether it is open. */
  outline?: (index: number) => { depth: number; isOpen?: boolean } | undefined;
  /** A click, after `onSelect`. */
  onClick?: (index: number) => void;
  /** The `data-vscode-context` of a row, or with -1 that of the room below the rows. */
  menu: (index: number) => string | undefined;
  onFit: (rows: number) => void;
  renderRow: (index: number) => ComponentChildren;
  onScroll: (top: number) => void;
  onSelect: (index: number) => void;
  /** A double click, or Enter. */
  onActivate: (index: number, by: 'click' | 'key') => void;
}

export function clampTop(top: number, count: number, visible: number): number {
  return Math.max(Math.min(top, count - visible), 0);
}

/** A grid of any length that draws only the rows in view. */
export function VirtualList(props: VirtualListProps): VNode {
  const { id, count, visible, top, selected, current = -1, onScroll, onSelect, onActivate } = props;
  /** Wheel movement that does not yet add up to a row. */
  const wheelPixels = useRef(0);
  const rows = useRef<HTMLDivElement>(null);
  const height = props.rowHeight ?? rowHeight;
  const fitting = Math.max(Math.floor(useHeight(rows) / height), 1);
  useLayoutEffect(() => props.onFit(fitting), [fitting]);

  const onWheel = (event: WheelEvent): void => {
    if (event.ctrlKey || count <= visible) return;
    event.preventDefault();
    wheelPixels.current += event.deltaY * [1, height, visible * height][event.deltaMode];
    const steps = Math.trunc(wheelPixels.current / height);
    wheelPixels.current -= steps * height;
    if (steps !== 0) onScroll(clampTop(top + steps, count, visible));
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.altKey || event.ctrlKey || event.metaKey || count === 0) return;
    const step = (by: number): number => (selected < 0 ? (current < 0 ? top : current) : selected + by);
    const destinations: Partial<Record<string, number>> = {
      ' ': step(0),
      Enter: step(0),
      ArrowUp: step(-1),
      ArrowDown: step(1),
      PageUp: step(-visible),
      PageDown: step(visible),
      Home: 0,
      End: count - 1,
    };
    const destination = destinations[event.key];
    if (destination === undefined) return;
    event.preventDefault();
    const index = Math.min(Math.max(destination, 0), count - 1);
    onScroll(Math.min(Math.max(top, index - visible + 1), index));
    onSelect(index);
    if (event.key === 'Enter') onActivate(index, 'key');
  };

  // One more row shows in part, so that no gap is left below the last whole one.
  const indexes = Array.from({ length: Math.min(visible + 1, count - top) }, (_, row) => top + row);
  const firstRowIndex = props.header ? 2 : 1;
  return (
    <div
      id={id}
      class="list"
      role={props.outline ? 'treegrid' : 'grid'}
      tabIndex={0}
      aria-label={props.label}
      aria-rowcount={count + firstRowIndex - 1}
      aria-activedescendant={indexes.includes(selected) ? `${id}-${selected}` : undefined}
      style={{ '--row-height': `${height}px` }}
      data-vscode-context={props.menu(selected)}
      onKeyDown={onKeyDown}
      onWheel={onWheel}
    >
      {props.header && (
        <div class="row heading" role="row" aria-rowindex={1}>
          {props.header}
        </div>
      )}
      <div ref={rows} class="rows" role="rowgroup" data-vscode-context={props.menu(-1)}>
        {indexes.map((index) => (
          <div
            key={index}
            id={`${id}-${index}`}
            class="row"
            role="row"
            data-index={index}
            aria-rowindex={index + firstRowIndex}
            aria-selected={index === selected}
            aria-current={index === current}
            aria-level={props.outline && (props.outline(index)?.depth ?? 0) + 1}
            aria-expanded={props.outline?.(index)?.isOpen}
            data-vscode-context={props.menu(index)}
            onContextMenu={() => index !== selected && onSelect(index)}
            onClick={() => {
              onSelect(index);
              props.onClick?.(index);
            }}
            onDblClick={() => onActivate(index, 'click')}
          >
            {props.renderRow(index)}
          </div>
        ))}
        <Scrollbar count={count} visible={visible} top={top} onScroll={onScroll} />
      </div>
    </div>
  );
}
