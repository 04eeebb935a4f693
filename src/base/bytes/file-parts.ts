/** What a source that was joined from the parts of one file knows about them. */
import type { Format } from '../format';

/** A place in a joined source where one part is missing, or several in a row. */
export interface Gap {
  offset: number;
  /** How many zeros stand in for the parts. It is 0 if the source ends at the gap. */
  length: number;
  /** Ends a sentence: "the part a.7z.002 is missing". */
  cause: string;
}

export interface FileParts {
  /** The format of the whole. It cannot be detected again if the first part is missing. */
  readonly format: Format;
  /** The parts that are known to be missing, in order. */
  readonly gaps: readonly Gap[];
  /** Where a part ends that is shorter than another, and so may have been cut, with that as the cause. */
  readonly shortParts: readonly Gap[];
  /** Why the source is too short, if its format finds it so: "the next part, a.7z.004, is missing". */
  readonly causeIfShort?: string;
  /**
   * Set if the format counts offsets from the start of each part. Gives the offset in the source, which for a
   * missing part is that of its gap.
   * @param part Counts from 0.
   */
  readonly offsetOf?: (part: number, offset: number) => number;
}

/** Finds the first missing part that the bytes from `start` up to `end` need, be it past the source's end. */
export function gapIn(
  { size, fileParts }: { size: number; fileParts?: FileParts },
  start: number,
  end: number,
): Gap | undefined {
  const { gaps = [], causeIfShort: cause } = fileParts ?? {};
  const known = gaps.find(({ offset, length }) => offset < end && (length === 0 || start < offset + length));
  return known ?? (end > size && cause ? { offset: size, length: 0, cause } : undefined);
}
