/** Makes grep's output from the bytes of a block, with no string for each line. */
import type { SearchedBlock } from './search-blocks';

export interface LineLayout {
  /** What each line starts with. */
  prefix: Uint8Array;
  /** Whether the line's number and a colon follow that. */
  showsNumbers: boolean;
}

const maxDigits = 16;

/** Each hit of the block must be a whole line. */
export function copyLines(
  { bytes, hits, line }: SearchedBlock,
  { prefix, showsNumbers }: LineLayout,
): Buffer {
  let size = (hits.length / 3) * (prefix.length + (showsNumbers ? maxDigits + 2 : 1));
  for (let at = 0; at < hits.length; at += 3) size += hits[at + 1] - hits[at];
  const output = Buffer.allocUnsafe(size);
  const { buffer, byteOffset } = bytes;
  let end = 0;
  for (let at = 0; at < hits.length; at += 3) {
    if (prefix.length > 0) output.set(prefix, end);
    end += prefix.length;
    if (showsNumbers) {
      end = writeNumber(output, end, line + hits[at + 2]);
      output[end++] = 0x3a;
    }
    const length = hits[at + 1] - hits[at];
    output.set(new Uint8Array(buffer, byteOffset + hits[at], length), end);
    end += length;
    output[end++] = 0x0a;
  }
  return output.subarray(0, end);
}

/** Returns the index after the last digit. */
function writeNumber(output: Buffer, start: number, value: number): number {
  let end = start + 1;
  for (let limit = 10; limit <= value; limit *= 10) end++;
  for (let at = end - 1, rest = value; at >= start; at--) {
    const higher = Math.floor(rest / 10);
    output[at] = 0x30 + (rest - 10 * higher);
    rest = higher;
  }
  return end;
}
