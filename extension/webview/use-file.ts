import { useEffect, useRef, useState } from 'preact/hooks';
import type { Content, PageFile } from '../editor/messages';
import { onHostEvent, request } from './host';
import { load, save } from './view-state';

/** Watchers miss changes on network disks, so a file that is followed is also asked about this often. */
const pollMilliseconds = 500;

export interface FileState {
  /** As it was last seen. It stays when the file can no longer be read. */
  file?: PageFile;
  error?: string;
  /** Counts the times that the content has become another, which voids every position in it. */
  generation: number;
  /** What did that last, and when. */
  upheaval?: { change: 'cut' | 'replaced'; time: Date };
}

/** Keeps the description of the page's file up to date. A change of `attempt` asks again. */
export function useFile(
  place: Partial<Content> | undefined,
  isFollowing: boolean,
  attempt: number,
): FileState {
  const [state, setState] = useState<FileState>({ generation: 0 });
  const key = JSON.stringify(place);
  const lastKey = useRef(key);

  useEffect(() => {
    const abort = new AbortController();
    const { signal } = abort;
    if (lastKey.current !== key) save('seen', undefined);
    lastKey.current = key;

    const describe = async (): Promise<void> => {
      try {
        const file = await request('describe', { place, since: load('seen') }, { signal });
        save('seen', { ...file.content, stamp: file.stamp });
        const { change } = file;
        // A tree keeps its place by paths, which outlast a change.
        const upheaval =
          (change === 'cut' || change === 'replaced') && !file.archive
            ? { change, time: new Date() }
            : undefined;
        setState((last) => {
          if (upheaval) return { file, generation: last.generation + 1, upheaval };
          const isSame = last.error === undefined && JSON.stringify(last.file) === JSON.stringify(file);
          return isSame ? last : { ...last, file, error: undefined };
        });
        if (upheaval) save('place', undefined);
        if (upheaval && !file.abilities.joinsFiles) save('clock', undefined);
      } catch (error) {
        if (!signal.aborted) setState((last) => ({ ...last, error: (error as Error).message }));
      }
    };

    // One at a time, since each is compared with the one before.
    let queue = Promise.resolve();
    let isQueued = false;
    const ask = (): void => {
      if (isQueued) return;
      isQueued = true;
      queue = queue.then(() => {
        isQueued = false;
        return describe();
      });
    };
    ask();
    const timer = isFollowing ? setInterval(ask, pollMilliseconds) : undefined;
    const stopListening = onHostEvent(({ type }) => {
      if (type === 'changed') ask();
    });
    return () => {
      abort.abort();
      clearInterval(timer);
      stopListening();
    };
  }, [key, isFollowing, attempt]);

  return state;
}
