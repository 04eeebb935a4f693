/** What all parts of the protocol share. It is imported from `protocol.ts`. */
import type { ReaderOptions } from '../src/base/options';
import type { Address } from '../src/open/tree-paths';

/** A compressed file, on a disk or not, or something inside it. */
export interface FileRef extends Address {
  /** Its identity, and what the worker gives to `fetch` when there is no `path`. */
  uri: string;
  /** What to call it in messages. */
  name: string;
  /** Set for the `file:` scheme only. */
  path?: string;
  hints?: Hints;
}

/** What the user has said about how to read a file. */
export interface Hints extends Pick<ReaderOptions, 'raw' | 'password' | 'nameEncoding'> {
  dictionaryPath?: string;
  /** Grows with each change. */
  revision: number;
}

export interface Progress {
  done: number;
  total: number;
}

/** A request's parameters, its result, and what it reports while it runs. */
export interface Call<Params, Result, Reported = never> {
  params: Params;
  result: Result;
  progress: Reported;
}
