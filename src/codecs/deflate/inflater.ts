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
  /** After `block`, or an `end` that was asked to stop at blocks: how many bits of the byte before `position` lie beyond the block. */
  readonly unusedBits: number;
  /** After `input`: whether the next byte lies within a stored block's declared length. */
  readonly inStoredBlock: boolean;
  /** After `error`: what is wrong, in zlib's words. */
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

  /** A copy of the last 32 KiB of output, or of as much as there is. */
  window(): Uint8Array;

  /** An independent inflater in the same state. */
  clone(): Inflater;

  /** Ends its life, so that its memory can serve the next one. */
  release(): void;
}

/** Enough to decode a body from its start, for an inflater that never stops at a block. */
export type BodyInflater = Pick<Inflater, 'position' | 'output' | 'error' | 'inflate'>;
