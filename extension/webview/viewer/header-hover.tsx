/**
 * A member's header, in a hover. It shows for whatever has `data-header-of`: a line number, a divider, the mark at a
 * member's start and a tool. The text itself has none, so a pointer that rests there covers nothing.
 */
import { type ComponentChild, createPortal } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Content } from '../../editor/messages';
import { visible } from '../../text/inert';
import { formatNumber } from '../../text/quantities';
import { Notice } from '../controls';
import { Fields } from '../header-panel';
import { useRequest } from '../use-request';

const showMilliseconds = 500;
/** Time for the pointer to get from its target into the hover. */
const hideMilliseconds = 200;
const margin = 4;

export interface Hovered {
  member: number;
  caption?: string;
  anchor: DOMRect;
  /** Whether it stands to the right of its anchor, out of the way of a pointer that goes down the line numbers. */
  isBeside?: boolean;
}

/** What is hovered, and the function that shows a header at once. */
export function useHovered(): [Hovered | undefined, (hovered: Hovered) => void] {
  const [hovered, setHovered] = useState<Hovered>();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const show = (next?: Hovered): void => {
    clearTimeout(timer.current);
    setHovered(next);
  };

  useLayoutEffect(() => {
    const mounted = new AbortController();
    const options = { signal: mounted.signal, capture: true };
    const isInHover = ({ target }: Event): boolean => (target as Element).closest('.hover') !== null;
    // Only a move counts: rows that scroll under a pointer at rest must not bring a hover.
    let last: EventTarget | null = null;
    const onMove = (event: MouseEvent): void => {
      if (event.target === last) return;
      last = event.target;
      clearTimeout(timer.current);
      if (isInHover(event)) return;
      const target = (event.target as Element).closest<HTMLElement>('[data-header-of]');
      const { headerOf, caption } = target?.dataset ?? {};
      const next = (): Hovered | undefined =>
        target?.isConnected
          ? { member: Number(headerOf), caption, anchor: target.getBoundingClientRect(), isBeside: !!caption }
          : undefined;
      if (event.buttons === 0)
        timer.current = setTimeout(() => show(next()), target ? showMilliseconds : hideMilliseconds);
    };
    const hide = (event: Event): void => {
      if (event instanceof KeyboardEvent ? !event.ctrlKey && !event.metaKey : !isInHover(event)) show();
    };
    document.addEventListener('mousemove', onMove, options);
    for (const type of ['mousedown', 'wheel', 'keydown']) document.addEventListener(type, hide, options);
    const onLeave = (): void => {
      last = null;
      show();
    };
    document.documentElement.addEventListener('mouseleave', onLeave, { signal: mounted.signal });
    return () => {
      mounted.abort();
      clearTimeout(timer.current);
    };
  }, []);
  return [hovered, show];
}

/** Give it a new `key` for another member. */
export function HeaderHover(props: { content: Content; version: string; hovered: Hovered }): ComponentChild {
  const { member, caption, anchor, isBeside } = props.hovered;
  const { value: detail, error } = useRequest('member', { ...props.content, member }, props.version);
  const box = useRef<HTMLDivElement>(null);
  const isAbove = anchor.top > innerHeight - anchor.bottom;
  useLayoutEffect(() => {
    if (!box.current) return;
    const left = Math.min(
      isBeside ? anchor.right : anchor.left,
      innerWidth - box.current.offsetWidth - margin,
    );
    box.current.style.left = `${Math.max(left, margin)}px`;
  });
  const place = isAbove
    ? { top: 'auto', bottom: `${innerHeight - anchor.top}px`, maxHeight: `${anchor.top - margin}px` }
    : { top: `${anchor.bottom}px`, bottom: 'auto', maxHeight: `${innerHeight - anchor.bottom - margin}px` };

  return createPortal(
    <div ref={box} class="hover" role="tooltip" aria-live="polite" style={place}>
      <h2>{detail?.isEntry ? 'Entry' : `Member ${formatNumber(member)}`}</h2>
      {detail?.problems.map(({ severity, message }) => (
        <Notice tone={severity}>{message}</Notice>
      ))}
      {detail ? (
        <Fields fields={detail.fields} longest={200} />
      ) : (
        <p>{visible(error ?? 'This member is still being read.')}</p>
      )}
      {caption && <p class="caption">{caption}</p>}
    </div>,
    document.body,
  );
}
