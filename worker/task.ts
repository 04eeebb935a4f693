import type { TaskOptions } from '../src/base/options';
import type { Method, Params, Progress, ProgressOf, Result } from './protocol';

export interface Task<P> {
  signal: AbortSignal;
  /** May be called as often as is convenient: most calls are dropped without asking for the progress. */
  report: (progress: () => P) => void;
}

export type Handlers<Methods extends Method = Method> = {
  [M in Methods]: (params: Params<M>, task: Task<ProgressOf<M>>) => Promise<Result<M>>;
};

export function toOptions({ signal, report }: Task<Progress>): TaskOptions {
  return { signal, onProgress: ({ done, total }) => report(() => ({ done, total: total ?? done })) };
}
