/** The header of an xz block: its sizes, if the writer knew them, and its filters. */
import { isZeros } from '../../base/bytes/byte-source';
import { updateCrc } from '../../codecs/checksums/byte-sums';
import { branchFilter, type Processor } from '../../codecs/filters/branches';
import { deltaFilter } from '../../codecs/filters/delta';
import type { Filter } from '../../codecs/filters/filter';
import { dictionarySizeOf } from '../lzma/lzma2';
import { readNumber } from './stream';

export const maxBlockHeaderSize = 1024;

const [deltaId, lzma2Id] = [3, 0x21];
const processors: Partial<Record<number, Processor>> = {
  4: 'x86',
  5: 'PowerPC',
  7: 'ARM',
  8: 'ARM-Thumb',
  9: 'SPARC',
  10: 'ARM64',
};
const unreadFilters: Partial<Record<number, string>> = { 6: 'IA-64', 11: 'RISC-V' };

/** It is plain data, so that it can be saved in a restart point. */
export interface BlockHeader {
  size: number;
  dataSize: number | null;
  contentSize: number | null;
  dictionarySize: number;
  /** The filters besides LZMA2, in the order of decoding, each with its distance or its start address. */
  filters: { id: number; value: number }[];
  /** Why the block cannot be decoded, although its header is sound. */
  refusal?: string;
}

export function blockHeaderSize(firstByte: number): number {
  return 4 * (firstByte + 1);
}

/** Gives undefined unless a whole header with the right CRC is at `at`. */
export function parseBlockHeader(all: Buffer, at: number): BlockHeader | undefined {
  const size = blockHeaderSize(all.at(at) ?? 0);
  // Padding or a filter's properties come last, and the reserved flags are clear. Few other bytes need the CRC.
  if (size < 8 || at + size > all.length || all[at + 1] & 0x3c || (size > 64 && all[at + size - 5] !== 0))
    return undefined;
  const bytes = all.subarray(at, at + size - 4);
  if (updateCrc(bytes, 0) !== all.readUInt32LE(at + size - 4)) return undefined;

  let next = 2;
  const number = (): number => {
    const { value = NaN, end = Infinity } = readNumber(bytes, next) ?? {};
    next = end;
    return value;
  };
  const dataSize = bytes[1] & 0x40 ? number() : null;
  const contentSize = bytes[1] & 0x80 ? number() : null;
  const header: BlockHeader = { size, dataSize, contentSize, dictionarySize: 0, filters: [] };
  for (let left = bytes[1] & 3; left >= 0; left--) {
    const [id, length] = [number(), number()];
    if (!((next += length) <= bytes.length)) return undefined;
    const properties = bytes.subarray(next - length, next);
    const dictionarySize = id === lzma2Id && length === 1 ? dictionarySizeOf(properties[0]) : undefined;
    if (left === 0 && dictionarySize) header.dictionarySize = dictionarySize;
    else if (left > 0 && id === deltaId && length === 1)
      header.filters.unshift({ id, value: properties[0] + 1 });
    else if (left > 0 && processors[id] && (length === 0 || length === 4))
      header.filters.unshift({ id, value: length && properties.readUInt32LE() });
    else
      header.refusal ??= `it has the ${unreadFilters[id] ?? `unknown (${id})`} filter, which gzlens does not decode. Try xz`;
  }
  return isZeros(bytes.subarray(next)) ? header : undefined;
}

export function filtersOf({ filters }: BlockHeader): Filter[] {
  return filters.map(({ id, value }) => {
    const processor = processors[id];
    return processor ? branchFilter(processor, value) : deltaFilter(value);
  });
}
