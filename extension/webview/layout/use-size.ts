import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

/** Below this width in pixels the page has no room for two parts side by side. layout.css has the same figure. */
const narrowWidth = 640;

/** The height of an element, kept up to date. It is 0 until the element has been laid out. */
export function useHeight(element: RefObject<HTMLElement | null>): number {
  const [height, setHeight] = useState(0);
  useLayoutEffect(() => {
    const measure = (): void => setHeight(element.current?.clientHeight ?? 0);
    const observer = new ResizeObserver(measure);
    if (element.current) observer.observe(element.current);
    measure();
    return () => observer.disconnect();
  }, []);
  return height;
}

export function usePageWidth(): { width: number; isNarrow: boolean } {
  const [width, setWidth] = useState(window.innerWidth);
  useLayoutEffect(() => {
    const measure = (): void => setWidth(window.innerWidth);
    window.addEventListener('resize', measure);
    return () => window.removeEventListener('resize', measure);
  }, []);
  return { width, isNarrow: width < narrowWidth };
}
