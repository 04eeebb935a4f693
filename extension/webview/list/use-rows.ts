import { useEffect, useRef, useState } from 'preact/hooks';

/** Rows are fetched in whole blocks, with one to spare on each side, so that scrolling finds them ready. */
const blockRows = 64;

export interface Rows<T> {
  /** The `query` that these rows answer. Until a new one is answered, the old rows stay. */
  query?: string;
  start: number;
  rows: T[];
  total: number;
}

interface RowSource<T> {
  /** Names what is listed. A change cancels the request in flight. */
  query: string;
  /** Changes as the list grows. The request in flight ends first, so that a slow one is never starved. */
  growth: number;
  fetch: (start: number, count: number, signal: AbortSignal) => Promise<{ rows: T[]; total: number }>;
}

/** Keeps the rows around those in view, with at most one request in flight. */
export function useRows<T>({ query, growth, fetch }: RowSource<T>, top: number, visible: number): Rows<T> {
  const [loaded, setLoaded] = useState<Rows<T>>({ start: 0, rows: [], total: 0 });
  const [answered, setAnswered] = useState('');
  const inFlight = useRef<AbortController | null>(null);

  const start = Math.max(Math.floor(top / blockRows) - 1, 0) * blockRows;
  const count = (Math.ceil(visible / blockRows) + 3) * blockRows;
  const wanted = JSON.stringify([query, growth, start, count]);

  useEffect(
    () => () => {
      inFlight.current?.abort();
      inFlight.current = null;
    },
    [query],
  );

  useEffect(() => {
    if (inFlight.current || wanted === answered) return;
    const abort = (inFlight.current = new AbortController());
    void fetch(start, count, abort.signal)
      // A file that cannot be read fails the scan too, which says why.
      .catch(() => undefined)
      .then((page) => {
        if (abort.signal.aborted) return;
        inFlight.current = null;
        if (page) setLoaded({ ...page, query, start });
        setAnswered(wanted);
      });
  }, [wanted, answered]);

  return loaded;
}

export function rowAt<T>({ start, rows }: Rows<T>, index: number): T | undefined {
  return index < start ? undefined : rows.at(index - start);
}
