import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';

interface SashProps {
  label: string;
  /** The side of the sash on which the resized part lies. */
  side: 'left' | 'right';
  width: number;
  min: number;
  max: number;
  onResize: (width: number) => void;
  /** The user has let go. */
  onDone: (width: number) => void;
}

/** In pixels. */
const keyStep = 20;

/** The edge between two parts of the page. Dragging it, or Left and Right, changes the width of one. */
export function Sash({ label, side, width, min, max, onResize, onDone }: SashProps): VNode {
  const origin = useRef({ x: 0, width });
  const moved = (from: number, by: number): number =>
    Math.round(Math.max(Math.min(from + (side === 'left' ? by : -by), max), min));
  return (
    <div
      class="sash"
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation="vertical"
      aria-valuenow={width}
      aria-valuemin={min}
      aria-valuemax={max}
      onPointerDown={(event) => {
        event.preventDefault();
        origin.current = { x: event.clientX, width };
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={({ currentTarget, pointerId, clientX }) => {
        if (currentTarget.hasPointerCapture(pointerId))
          onResize(moved(origin.current.width, clientX - origin.current.x));
      }}
      onPointerUp={({ clientX }) => onDone(moved(origin.current.width, clientX - origin.current.x))}
      onKeyDown={({ key }) => {
        if (key === 'ArrowLeft' || key === 'ArrowRight')
          onDone(moved(width, key === 'ArrowLeft' ? -keyStep : keyStep));
      }}
    />
  );
}
