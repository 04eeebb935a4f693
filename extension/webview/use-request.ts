import { useEffect, useState } from 'preact/hooks';
import type { PageMethod, PageParams, PageResult } from '../editor/messages';
import { request } from './host';

export interface Answer<M extends PageMethod> {
  /** The latest result or progress. It stays while a newer request runs, so that nothing flickers. */
  value?: PageResult<M>;
  /** The parameters that `value` answers. */
  params?: PageParams<M>;
  error?: string;
}

/**
 * Asks the host, and asks again, cancelling the last request, whenever `params` or `version` changes. Without
 * `params` it asks nothing.
 */
export function useRequest<M extends PageMethod>(
  method: M,
  params: PageParams<M> | undefined,
  version: string | number,
): Answer<M> {
  const [answer, setAnswer] = useState<Answer<M>>({});
  useEffect(() => {
    if (params === undefined) {
      setAnswer({});
      return undefined;
    }
    const abort = new AbortController();
    const show = (value: PageResult<M>): void => setAnswer({ value, params });
    request(method, params, { signal: abort.signal, onProgress: show }).then(show, (error: unknown) => {
      if (!abort.signal.aborted) setAnswer({ error: (error as Error).message });
    });
    return () => abort.abort();
  }, [method, JSON.stringify(params), version]);
  return answer;
}
