import { visible } from '../../../base/display';
import { DamageError, GzlensError, misuse } from '../../../base/errors';
import type { ReaderOptions, TaskOptions } from '../../../base/options';
import type { ReadDirectory } from '../../../core/write/compression';
import { FileSource } from '../../../platform/files/file-source';
import type { Lock } from '../../../platform/output/lock';
import { type Output, type OutputOptions, writeOutput } from '../../../platform/output/output';
import { lockTarget } from '../../../platform/output/target-lock';
import { directTarget } from '../../../platform/output/target-path';
import { ZipArchive } from '../read/archive';
import { nothing } from '../records/record';
import { type Plan, writeDraft, type ZipSizes } from './commit';
import { Draft } from './draft';

type Options = ReaderOptions & TaskOptions & OutputOptions & { append?: boolean };

/** One edit of a zip: a draft of its entries, and the file that `commit` replaces. */
export class Transaction implements Plan {
  readonly draft: Draft;
  comment: Buffer;
  /** The lock is held from `open` on, so that none of our other writers changes the zip under the draft. */
  lock: Lock | undefined;

  /** @param file What is at the target now, to be replaced unless it changes meanwhile. */
  constructor(
    private readonly target: Output,
    private readonly options: Options,
    readonly file?: FileSource,
    readonly base?: ZipArchive,
  ) {
    this.draft = new Draft(base);
    this.comment = base?.central.location?.comment ?? nothing;
  }

  /** Waits for the lock on the zip, and holds it until `commit` or `close`. */
  static async open(path: string, options: Options, readDirectory: ReadDirectory): Promise<Transaction> {
    const direct = await directTarget(path);
    if (direct?.hasContent)
      throw misuse(`Cannot change a zip through ${visible(path)}: give the path of its file`);
    if (direct) return new Transaction(path, options);
    const lock = await lockTarget(path, options);
    try {
      return Object.assign(await Transaction.read(path, options, readDirectory), { lock });
    } catch (error) {
      await lock.release();
      throw error;
    }
  }

  private static async read(
    path: string,
    options: Options,
    readDirectory: ReadDirectory,
  ): Promise<Transaction> {
    const file = await FileSource.openIfThere(path);
    if (!file?.size) return new Transaction(path, options, file);
    const base = await readDirectory(file, options);
    if (!(base instanceof ZipArchive)) throw misuse(`Cannot change ${visible(path)}: it is not a zip`);
    return Transaction.of(file, base, options);
  }

  static async of(file: FileSource, base: ZipArchive, options: Options): Promise<Transaction> {
    // A zip with problems is refused, since any entries missing from its listing would be lost.
    const problem = base.problems.at(0);
    if (problem) throw new DamageError(problem, `Cannot change ${visible(file.path)}: ${problem.message}`);
    await file.checkWritable();
    return new Transaction(file.path, options, file, base);
  }

  async commit(): Promise<ZipSizes> {
    const { file, options } = this;
    const checkUnchanged = async (): Promise<void> => {
      // Windows cannot replace a file that is open.
      await file?.close();
      await file?.checkUnchanged().catch(() => Promise.reject(changedZip(file.path)));
    };
    try {
      await checkUnchanged();
      const isLocked = options.isLocked ?? this.lock !== undefined;
      const force = file ? true : options.force;
      const output = { ...options, isLocked, force, beforeReplacing: checkUnchanged };
      return await writeOutput(this.target, output, (_, sink) => writeDraft(this, sink, options));
    } finally {
      await this.close();
    }
  }

  async close(): Promise<void> {
    for (const { content } of this.draft.items) await content?.input.close();
    await this.file?.close();
    await this.lock?.release();
    this.lock = undefined;
  }
}

export function changedZip(path: string): GzlensError {
  const message = `${visible(path)} has changed on disk since it was read, and is left as it is`;
  return new GzlensError('changed', message);
}
