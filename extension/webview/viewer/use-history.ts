/** The find box's history, which the host keeps for all files. */
import { useEffect } from 'preact/hooks';
import { request } from '../host';

/** Oldest first. */
let patterns: string[] = [];

/** Makes a pattern the newest. An empty one only brings the list up to date. */
export function remember(latest: string): void {
  if (latest) patterns = [...patterns.filter((each) => each !== latest), latest];
  request('findHistory', { latest }).then(
    (stored) => (patterns = stored),
    () => undefined,
  );
}

/** Gives the function that steps from what the box holds to an older pattern, or a newer. */
export function useHistory(): (from: string, direction: 1 | -1) => string {
  useEffect(() => remember(''), []);
  return (from, direction) => {
    // What has been typed is not lost by a look at the history.
    if (from && !patterns.includes(from)) remember(from);
    const place = (from ? patterns.indexOf(from) : patterns.length) + direction;
    return place < 0 ? from : (patterns.at(place) ?? '');
  };
}
