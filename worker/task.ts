import type { TaskOptions } from '../src/base/options';
import type { Method, Params, Progress, ProgressOf, Result } from './protocol';

export interface Task<P> {
  signal: AbortSignal;
  /** Reports progress. It may be called often, since most calls are dropped without running the getter. */
  report: (progress: () => P) => void;
}

export type Handlers<Methods extends Method = Method> = {
  [M in Methods]: (params: Params<M>, task: Task<ProgressOf<M>>) => Promise<Result<M>>;
};

export function toOptions({ signal, report }: Task<Progress>): TaskOptions {
  return { signal, onProgress: ({ done, total }) => report(() => ({ done, total: total ?? done })) };
}
