/** Undoes a transform that made content easier to compress. Its output is as long as its input, but may come later. */
export interface Filter {
  /** The result is valid until the next call. */
  push(bytes: Uint8Array): Uint8Array;
  /** Gives the bytes that were held back. */
  finish(): Uint8Array;
}

/** Runs bytes through some filters, in their order. */
export function chained(filters: Filter[]): Filter {
  return {
    push: (bytes) => filters.reduce((rest, filter) => filter.push(rest), bytes),
    finish: () =>
      filters.reduce<Uint8Array>(
        (rest, filter) => Buffer.concat([Buffer.from(filter.push(rest)), filter.finish()]),
        new Uint8Array(0),
      ),
  };
}
