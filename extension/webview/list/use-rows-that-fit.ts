import { useEffect, useState } from 'preact/hooks';
import { rowHeight } from './virtual-list';

/** How many rows fit in a share of the page's height, and at least one. */
export function useRowsThatFit(share: number): number {
  const [height, setHeight] = useState(window.innerHeight);
  useEffect(() => {
    const measure = (): void => setHeight(window.innerHeight);
    measure();
    window.addEventListener('resize', measure);
    return () => window.removeEventListener('resize', measure);
  }, []);
  return Math.max(Math.floor((height * share) / rowHeight), 1);
}
