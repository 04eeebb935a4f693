import { countPassing } from '../../base/bisect';
import { type ByteSource, sliceSource } from '../../base/bytes/byte-source';
import type { StoredEntry } from './entry-scanner';

/** An entry's bytes within those of its archive, with the holes of a sparse file read as zeros. */
export function entrySource(archive: ByteSource, { dataOffset, size, runs }: StoredEntry): ByteSource {
  if (!runs) return sliceSource(archive, dataOffset, size);
  let stored = dataOffset;
  const storedEnds = runs.map(({ length }) => (stored += length));
  const read: ByteSource['read'] = async (target, offset) => {
    const index = countPassing(runs.length, (at) => runs[at].offset + runs[at].length <= offset);
    const run = runs.at(index) ?? { offset: size, length: 0 };
    if (offset < run.offset) return target.subarray(0, run.offset - offset).fill(0).length;
    const left = run.offset + run.length - offset;
    return archive.read(target.subarray(0, left), storedEnds[index] - left);
  };
  return sliceSource({ read }, 0, size);
}
