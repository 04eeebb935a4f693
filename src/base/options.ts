import { checkChoice, checkInteger, misuse } from './errors';
import type { Problem } from './problem';

/** Progress counts bytes of the input. `total` is undefined for a stream. */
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

/** The code that inflates: our WebAssembly kernel, or pako. */
export type Engine = 'wasm' | 'pako';

export interface TimeOptions {
  /** The pattern of a log's timestamps, such as `%d/%m/%Y %H:%M:%S`. By default they are detected. */
  timeFormat?: string;
  /** @internal Patterns to try first. A log in which none occurs is detected as usual. */
  timeFormats?: string[];
}

/** What the caller has to say about an input, because its bytes do not. */
export interface InputHints extends TimeOptions {
  /** Takes the input as raw deflate, which has no signature. */
  raw?: boolean;
  /** Takes the input as brotli, which has no signature either. A path that ends with `.br` does not need this. */
  brotli?: boolean;
  /** The preset dictionary of a zlib, raw deflate, zstd or lz4 stream. */
  dictionary?: Uint8Array;
  /** Opens the encrypted entries of a zip or a 7z. */
  password?: string;
  /** @internal Called whenever a password is needed and none is given. */
  askPassword?: () => Promise<string | undefined>;
  /** The encoding of non-UTF-8 entry names, such as `cp866`, `shiftjis` or `gbk`. The default is detected. */
  nameEncoding?: string;
}

/** How an input is read. */
export interface ReaderOptions extends InputHints {
  /** @internal Lets a file be read with calls that block the thread, which a command or a worker can afford. */
  mayBlock?: boolean;
  /** The default is `wasm`, and `pako` is used where that cannot be loaded. */
  engine?: Engine;
  /** The most threads that decode at once. By default as many as there are cores, up to 8. */
  threads?: number;
  /** Whether the seek index of a large file is kept in the user's cache, and taken from there. By default it is. */
  cache?: boolean;
}

/** How deflate looks for matches. */
export type Strategy = 'default' | 'filtered' | 'huffman-only' | 'rle' | 'fixed';

export interface CompressionOptions {
  /** From 0, which stores, to 9, the smallest. By default 6. For zstd, from 1 to 22, by default 3. */
  level?: number;
  strategy?: Strategy;
  /** Matches reach back 2 to this power of bytes: from 9 to 15, the default. */
  windowBits?: number;
  /** From 1 to 9. More memory gives longer blocks and is a little faster. By default 8. */
  memoryLevel?: number;
}

export function checkReaderOptions({ engine, threads, dictionary }: ReaderOptions): void {
  if (dictionary !== undefined && !((dictionary as unknown) instanceof Uint8Array))
    throw misuse('The dictionary must be a Uint8Array');
  checkInteger('number of threads', threads, 1);
  checkChoice('engine', engine, ['wasm', 'pako']);
}

export async function passwordOf({ password, askPassword }: InputHints): Promise<string | undefined> {
  return password ?? askPassword?.();
}
