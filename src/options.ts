import { checkChoice, checkInteger } from './errors';
import type { Problem } from './problem';

/** In bytes of the input. `total` is undefined for a stream. */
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

/** What inflates: our WebAssembly kernel, or pako. */
export type Engine = 'wasm' | 'pako';

/** How an input is read. No choice here changes a result. */
export interface ReaderOptions {
  /** By default `wasm`, with `pako` standing in where that cannot be loaded. */
  engine?: Engine;
  /** The most threads that decode at once. By default as many as there are cores, up to 8. */
  threads?: number;
  /** Whether the seek index of a large file is kept in the user's cache, and taken from there. By default it is. */
  cache?: boolean;
}

export function checkReaderOptions({ engine, threads }: ReaderOptions): void {
  checkInteger('number of threads', threads, 1);
  checkChoice('engine', engine, ['wasm', 'pako']);
}
