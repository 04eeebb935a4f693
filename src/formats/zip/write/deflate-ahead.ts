/**
 * Reads and compresses small files ahead of their turn in a zip, so that all cores have work although no file is large
 * enough to be shared among them. Each file is a deflate stream of its own, so the bytes do not depend on the threads.
 */
import type { CompressionOptions } from '../../../base/options';
import { updateCrc } from '../../../codecs/checksums/byte-sums';
import { deflatePiece } from '../../../codecs/deflate/deflate-piece';
import { BatchRunner } from '../../../platform/batch-runner';
import type { FileSource } from '../../../platform/files/file-source';
import { defaultThreads, minParallelSize } from '../../../platform/pool';
import { pauseIfDue } from '../../../platform/slices';
import { type Batch, deflateBatchJob, type DeflatedBatch, splitBySizes, sum } from './deflate-batch';

/** A batch may run on this thread, so it holds only a few milliseconds of work. A larger file is a batch of its own. */
const maxBatch = { size: 256 * 1024, count: 128 };
const maxBatchesUnderWay = 24;

export interface SmallFile {
  file: FileSource;
  compression: CompressionOptions;
}

export interface Deflated {
  size: number;
  crc: number;
  data: Uint8Array;
}

/** Yields the result for each of the files, in their order. */
export async function* deflateAhead(
  files: readonly SmallFile[],
  { threads = defaultThreads(), signal }: { threads?: number; signal?: AbortSignal },
): AsyncGenerator<Deflated, void> {
  const limit = sum(files.map(({ file }) => file.size)) < minParallelSize ? 1 : threads;
  const runner = new BatchRunner(deflateBatchJob, limit);
  const room = threads === 1 ? 0 : maxBatchesUnderWay;
  const underWay: Promise<Deflated[]>[] = [];
  for (const batch of batchesOf(files)) {
    const result = deflateAll(batch, await readAll(batch, signal), runner);
    // A failure is ignored here, since it is thrown when the batch has its turn.
    result.catch(() => undefined);
    if (underWay.push(result) > room) yield* await underWay.splice(0, 1)[0];
  }
  for (const result of underWay) yield* await result;
}

function* batchesOf(files: readonly SmallFile[]): Generator<SmallFile[], void> {
  let [batch, size] = [[] as SmallFile[], 0];
  for (const next of files) {
    const fits = size + next.file.size <= maxBatch.size && batch.length < maxBatch.count;
    if (batch.length > 0 && !(fits && isAlike(batch[0].compression, next.compression))) {
      yield batch;
      [batch, size] = [[], 0];
    }
    batch.push(next);
    size += next.file.size;
  }
  if (batch.length > 0) yield batch;
}

function isAlike(one: CompressionOptions, other: CompressionOptions): boolean {
  return one.level === other.level && one.strategy === other.strategy;
}

async function readAll(batch: SmallFile[], signal: AbortSignal | undefined): Promise<ArrayBuffer> {
  const sizes = batch.map(({ file }) => file.size);
  const content = new ArrayBuffer(sum(sizes));
  for (const [at, target] of splitBySizes(content, sizes).entries()) {
    await pauseIfDue();
    signal?.throwIfAborted();
    batch[at].file.readWhole(target);
  }
  return content;
}

async function deflateAll(
  batch: SmallFile[],
  content: ArrayBuffer,
  runner: BatchRunner<Batch, DeflatedBatch>,
): Promise<Deflated[]> {
  const { level, strategy } = batch[0].compression;
  const compression = { level, strategy };
  if (content.byteLength > maxBatch.size) {
    const bytes = new Uint8Array(content);
    const data = await deflatePiece({ content: bytes, isLast: true, compression });
    return [{ size: bytes.length, crc: updateCrc(bytes, 0), data }];
  }
  const sizes = batch.map(({ file }) => file.size);
  const request = { content, sizes, compression };
  const { buffers, compressedSizes, crcs } = await runner.run(request, [content]);
  return splitBySizes(buffers[0], compressedSizes).map((data, at) => ({
    size: sizes[at],
    crc: crcs[at],
    data,
  }));
}
