/** What the ways of finding the texts in an input take and give. */
import type { ReaderOptions, TaskOptions } from '../../../base/options';
import type { Problem } from '../../../base/problem';
import type { OpenText } from './text-of';

export type OnProblem = (problem: Problem) => void;

export interface TextOptions extends TaskOptions, ReaderOptions {
  /** Such as `utf8`, `utf16le` or `shiftjis`. By default it is detected. */
  encoding?: string;
  /** Searches all files of the rotated log that the path belongs to, oldest first, as one text. */
  rotated?: boolean;
  /** @internal Searches a sequential archive on a pipe entry by entry, and not as its bytes. */
  byEntry?: boolean;
}

export type Options = TextOptions & { onProblem: OnProblem };

/** Where a text is in its input. */
export interface Origin {
  /** The stored path, through all nested containers. It is absent outside an archive. */
  entry?: string;
  /** The same path in the names of `EntryTree`, which tell entries with one stored path apart. */
  treePath?: () => string;
  /** How many layers of compression were taken off the content of that entry, or of the input. */
  layers: number;
}

export type Texts = AsyncGenerator<OpenText & Origin, void>;
