/**
 * Writes small new files in batches, on the pool's threads while the caller decodes the next ones. The files are written
 * in any order, so no two may be able to meet under one name. A failure is not interpreted here: the file is handed back,
 * and the caller writes it in the ordinary way. When that happens depends on the files alone, not on the threads.
 */
import { BatchRunner } from '../batch-runner';
import { defaultThreads } from '../pool';
import type { Attributes } from './staged-file';
import type { Item } from './staged-item';
import { type Batch, writeBatchJob, type WrittenBatch } from './write-batch';

export const maxQueuedFileSize = 256 * 1024;

/** A batch may run on this thread, so it holds only a few milliseconds of work. */
const maxBatch = { size: 2 * maxQueuedFileSize, count: 100 };
const maxBatchesUnderWay = 32;
/** This many batches are written sooner than a thread could start. */
const batchesBeforeThreads = 2;
/** More threads than this would wait for the one that decodes, and for each other in the file system. */
const maxThreads = 4;

/** A file that the queue could not write. */
export interface Unwritten {
  item: Item;
  bytes: Uint8Array;
  attributes: Attributes;
  /** Whether a part of it is on the disk. */
  wasCreated: boolean;
}

export class WriteQueue {
  private filling: { batch: Batch; items: Item[]; size: number } | undefined;
  private readonly underWay: Promise<Unwritten[]>[] = [];
  private readonly spareBuffers: ArrayBuffer[] = [];
  private readonly runner: BatchRunner<Batch, WrittenBatch>;
  private sentCount = 0;

  constructor(threads = defaultThreads()) {
    this.runner = new BatchRunner(writeBatchJob, Math.min(threads, maxThreads));
  }

  get isFull(): boolean {
    return this.underWay.length >= maxBatchesUnderWay;
  }

  /** Copies the bytes, which are at most `maxQueuedFileSize`. */
  add(item: Item, bytes: Uint8Array, mode: number, mtime: number | null): void {
    const { size = 0, items = [] } = this.filling ?? {};
    if (size + bytes.length > maxBatch.size || items.length === maxBatch.count) this.send(true);
    const filling = (this.filling ??= { batch: this.newBatch(), items: [], size: 0 });
    const { content, paths, sizes, modes, mtimes } = filling.batch;
    new Uint8Array(content).set(bytes, filling.size);
    filling.size += bytes.length;
    filling.items.push(item);
    paths.push(item.path);
    sizes.push(bytes.length);
    modes.push(mode);
    mtimes.push(mtime);
  }

  /** Waits for the oldest batch. If a file of it has failed, this goes on as `drain` does. */
  async makeRoom(): Promise<Unwritten[]> {
    const unwritten = (await this.underWay.shift()) ?? [];
    return unwritten.length > 0 ? [...unwritten, ...(await this.drain())] : [];
  }

  /** Waits for all files, and resolves to those that have failed, in their order. */
  async drain(): Promise<Unwritten[]> {
    this.send(false);
    const unwritten: Unwritten[] = [];
    for (let batch; (batch = this.underWay.shift());) unwritten.push(...(await batch));
    return unwritten;
  }

  /** Drops the files that have not been sent, and waits until no thread writes any more. */
  async close(): Promise<void> {
    this.filling = undefined;
    await Promise.allSettled(this.underWay.splice(0));
  }

  private newBatch(): Batch {
    const content = this.spareBuffers.pop() ?? new ArrayBuffer(maxBatch.size);
    return { content, paths: [], sizes: [], modes: [], mtimes: [] };
  }

  /** @param hasOtherWork Whether this thread has something else to do than to wait for the batch. */
  private send(hasOtherWork: boolean): void {
    if (!this.filling) return;
    const { batch, items } = this.filling;
    this.filling = undefined;
    const isShared = hasOtherWork && this.sentCount++ >= batchesBeforeThreads;
    const takeResult = ({ buffers: [content], failures }: WrittenBatch): Unwritten[] => {
      if (failures.length === 0) this.spareBuffers.push(content);
      return failures.map(({ index, offset, wasCreated }) => ({
        item: items[index],
        bytes: new Uint8Array(content, offset, batch.sizes[index]),
        attributes: { mode: batch.modes[index], mtime: batch.mtimes[index] },
        wasCreated,
      }));
    };
    const result = isShared
      ? this.runner.run(batch, [batch.content]).then(takeResult)
      : Promise.resolve(takeResult(writeBatchJob.run(batch)));
    // The death of a thread is ignored here, since it is thrown when the batch is waited for.
    result.catch(() => undefined);
    this.underWay.push(result);
  }
}
