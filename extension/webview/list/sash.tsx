import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { rowHeight } from './virtual-list';

interface SashProps {
  label: string;
  rows: number;
  most: number;
  onResize: (rows: number) => void;
}

const fewest = 2;

/** The lower edge of a list. Dragging it, or Up and Down, changes how many rows the list shows. */
export function Sash({ label, rows, most, onResize }: SashProps): VNode {
  const origin = useRef({ y: 0, rows });
  const resize = (wanted: number): void => onResize(Math.max(Math.min(wanted, most), fewest));
  return (
    <div
      class="sash"
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-valuenow={rows}
      aria-valuemin={fewest}
      aria-valuemax={most}
      onPointerDown={(event) => {
        event.preventDefault();
        origin.current = { y: event.clientY, rows };
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={({ currentTarget, pointerId, clientY }) => {
        if (!currentTarget.hasPointerCapture(pointerId)) return;
        resize(origin.current.rows + Math.round((clientY - origin.current.y) / rowHeight));
      }}
      onKeyDown={({ key }) => {
        if (key === 'ArrowUp' || key === 'ArrowDown') resize(rows + (key === 'ArrowUp' ? -1 : 1));
      }}
    />
  );
}
