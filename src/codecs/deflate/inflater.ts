/** The most that a deflate match reaches back (RFC 1951, 3.2.5). */
export const windowSize = 32 * 1024;

/** The most output that one call of `inflate` gives. */
export const maxOutputSize = 256 * 1024;

/**
 * Why `inflate` returned:
 * - `input`: all input is used, and every byte that it determines has been given out;
 * - `more`: call again with the rest of the input;
 * - `block`: a block has ended and another follows (only when asked to stop there);
 * - `end`: the last block has ended;
 * - `error`: the data is not deflate.
 */
export type InflateStop = 'input' | 'more' | 'block' | 'end' | 'error';

/** A streaming decoder of raw deflate data (RFC 1951). It knows nothing of files or headers. */
export interface Inflater {
  /** The index in the last input of the first byte that was not used. */
  readonly position: number;
  /** What the last call decoded, also before an error. Valid until the next call. */
  readonly output: Uint8Array;
  /** How many bits of the byte before `position` lie past the block. It needs `stopAtBlock` to be valid. */
  readonly unusedBits: number;
  /** After an `input` stop, this says whether the next byte lies within a stored block's declared length. */
  readonly inStoredBlock: boolean;
  /** What is wrong, in zlib's words. It is valid after an `error` stop. */
  readonly error: string;

  /**
   * Starts a new stream.
   * @param window A preset dictionary, or the content before a block that is being resumed.
   * @param skipBits How many low bits of the first input byte to pass over.
   */
  reset(window?: Uint8Array, skipBits?: number): void;

  /** Decodes from `input[start]` up to `input[end]`, giving at most `maxOutput` bytes. */
  inflate(
    input: Uint8Array,
    start: number,
    end: number,
    maxOutput: number,
    stopAtBlock: boolean,
  ): InflateStop;

  /** Returns a copy of the last 32 KiB of output, or of as much as there is. */
  window(): Uint8Array;

  /** Makes an independent inflater in the same state. */
  clone(): Inflater;

  /** Frees the inflater's memory for the next one. It must not be used afterwards. */
  release(): void;
}

/** The part of `Inflater` that decodes a stream from its start, without stopping at blocks. */
export type BodyInflater = Pick<Inflater, 'position' | 'output' | 'error' | 'inflate'>;
