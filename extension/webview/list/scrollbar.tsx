import type { ComponentChildren, TargetedPointerEvent, VNode } from 'preact';
import { useRef } from 'preact/hooks';

const shortestThumb = 20;

interface ScrollbarProps {
  /** The number of rows in all. */
  count: number;
  /** How many of them fit in view. */
  visible: number;
  /** The first row in view. */
  top: number;
  onScroll: (top: number, isEnd: boolean) => void;
  /** Marks on the track. */
  children?: ComponentChildren;
}

/**
 * A vertical scrollbar whose position is a row number, or any other measure. The browser's own needs an element as tall as all the
 * rows, and Chromium stops at about a million of them.
 */
export function Scrollbar({ count, visible, top, onScroll, children }: ScrollbarProps): VNode | null {
  const thumb = useRef<HTMLDivElement>(null);
  /** While dragging, how far below the thumb's top edge the pointer holds it. */
  const grip = useRef(0);
  const lastTop = count - visible;
  if (lastTop <= 0) return null;

  const drag = ({ currentTarget: track, clientY, pointerId }: TargetedPointerEvent<HTMLDivElement>): void => {
    if (!thumb.current || !track.hasPointerCapture(pointerId)) return;
    const bounds = track.getBoundingClientRect();
    const travel = Math.max(bounds.height - thumb.current.offsetHeight, 1);
    const fraction = (clientY - grip.current - bounds.top) / travel;
    onScroll(Math.round(Math.min(Math.max(fraction, 0), 1) * lastTop), fraction >= 1);
  };

  // Pressing the track brings the thumb's middle there, as in the text editor.
  const press = (event: TargetedPointerEvent<HTMLDivElement>): void => {
    if (!thumb.current || event.button !== 0) return;
    const bounds = thumb.current.getBoundingClientRect();
    const onThumb = event.target === thumb.current;
    grip.current = onThumb ? event.clientY - bounds.top : bounds.height / 2;
    event.currentTarget.setPointerCapture(event.pointerId);
    if (!onThumb) drag(event);
  };

  const height = `max(${shortestThumb}px, ${(100 * visible) / count}%)`;
  return (
    <div class="scrollbar" aria-hidden="true" onPointerDown={press} onPointerMove={drag}>
      {children}
      <div ref={thumb} class="thumb" style={{ height, top: `calc((100% - ${height}) * ${top / lastTop})` }} />
    </div>
  );
}
