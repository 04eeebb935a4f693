import type { Problem } from './problem';

/** In bytes of the compressed input. `total` is undefined for a stream. */
export interface Progress {
  done: number;
  total: number | undefined;
}

/** What every long call takes. */
export interface TaskOptions {
  /** When it aborts, the call rejects with its reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface DecodeOptions extends TaskOptions {
  /** Receives each error and warning that is met. With it, damage throws no `DamageError`. */
  onProblem?: (problem: Problem) => void;
}
