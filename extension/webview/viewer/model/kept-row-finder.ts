import type { Filter } from '../../../../worker/protocol';
import type { ContentView } from '../../../editor/messages';
import { request } from '../../host';
import type { Navigator, RowFinder } from './navigator';
import type { RowStore } from './row-store';

/** Only the worker knows the key of an offset among filtered rows. It is asked once for each move that needs it. */
export function keptRowFinder(
  list: ContentView & { filters: Filter[] },
  store: RowStore,
  navigator: Navigator,
  onChange: () => void,
): RowFinder {
  const keysOfMoves = new WeakMap<AbortSignal, Map<number, number | 'none' | 'pending'>>();
  return (offset) => {
    const { signal } = navigator;
    const keys = keysOfMoves.get(signal) ?? new Map<number, number | 'none' | 'pending'>();
    keysOfMoves.set(signal, keys);
    if (!keys.has(offset) && store.error === undefined) {
      keys.set(offset, 'pending');
      void request('nearestKey', { ...list, offset }, { signal })
        .then(
          (key) => keys.set(offset, key ?? 'none'),
          (error: unknown) => {
            keys.delete(offset);
            if (!signal.aborted) store.error = (error as Error).message;
          },
        )
        .then(onChange);
    }
    const key = keys.get(offset) ?? 'pending';
    if (typeof key === 'string') return key;
    // A block that was fetched before the row was found serves until its successor comes.
    const entry = store.at(key);
    return typeof entry !== 'string' && entry.key <= key && key < entry.key + entry.span ? entry : 'pending';
  };
}
