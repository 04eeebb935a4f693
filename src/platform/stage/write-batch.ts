/** Writes many small new files in one job, since a trip to another thread costs more than one of them. */
import type { Job } from '../pool';
import { StagedFile } from './staged-file';

export interface Batch {
  /** The files' contents, one after another. */
  content: ArrayBuffer;
  paths: string[];
  sizes: number[];
  modes: number[];
  mtimes: (number | null)[];
}

export interface WrittenBatch {
  /** The content, handed back. */
  buffers: [ArrayBuffer];
  /** The files that were not written. One that was created is still there, with a part of its content. */
  failures: { index: number; offset: number; wasCreated: boolean }[];
}

export const writeBatchJob: Job<Batch, WrittenBatch> = {
  name: 'writeBatch',
  run({ content, paths, sizes, modes, mtimes }) {
    const failures: WrittenBatch['failures'] = [];
    for (let index = 0, offset = 0; index < paths.length; offset += sizes[index++]) {
      let file: StagedFile | undefined;
      try {
        file = new StagedFile(paths[index], modes[index], rethrow);
        file.writeNow(new Uint8Array(content, offset, sizes[index]));
        file.finishNew(mtimes[index]);
      } catch {
        file?.abandon();
        failures.push({ index, offset, wasCreated: file !== undefined });
      }
    }
    return { buffers: [content], failures };
  },
};

function rethrow(error: unknown): never {
  throw error;
}
