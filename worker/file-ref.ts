/** The types that all parts of the protocol share. Import them from `protocol.ts`. */
import type { ReaderOptions } from '../src/base/options';
import type { Address } from '../src/open/tree-paths';

/** A compressed file, on a disk or not, or something inside it. */
export interface FileRef extends Address {
  /** The URI identifies the file. Without a `path`, the worker asks the host for its bytes by this. */
  uri: string;
  /** What to call it in messages. */
  name: string;
  /** The path on disk. It is set for the `file:` scheme only. */
  path?: string;
  hints?: Hints;
  /** If set, a file that is not compressed is read as its own content. Otherwise it is refused. */
  plain?: boolean;
  /** If set, `path` stands for all files of the rotated log that it belongs to. */
  rotated?: boolean;
}

/** What the user has said about how to read a file. */
export interface Hints extends Pick<
  ReaderOptions,
  'raw' | 'brotli' | 'password' | 'nameEncoding' | 'timeFormat'
> {
  dictionaryPath?: string;
  /** The revision grows with each change of the hints, which makes the worker open the file again. */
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
