/**
 * The output of an append. It buffers the first bytes before it locks the file, so a slow input keeps no
 * other writer waiting, and most appends take one write, into which no other program's bytes can fall.
 */
import { buffered, type Sink } from '../../base/bytes/sink';
import { DamageError, GzlensError } from '../../base/errors';
import type { WriterFormat } from '../../base/format';
import { FileSource } from '../../platform/files/file-source';
import { changedDuringAppend, GrownError, openAppendSink } from '../../platform/output/append-sink';
import { openReplacement, type OutputOptions } from '../../platform/output/file-sink';
import type { Lock } from '../../platform/output/lock';
import { lockTarget } from '../../platform/output/target-lock';
import { sleep } from '../../platform/timers';
import { type AppendOptions, type AppendPlan, examineTarget } from './append';

const maxGatheredSize = 4 * 1024 * 1024;
/** How often to start again when other programs keep appending. */
const maxAttempts = 20;

type Options = AppendOptions & OutputOptions & { format: WriterFormat };

export function appendOutput(firstPlan: AppendPlan, options: Options): Sink {
  const { path } = firstPlan;
  const gathered: Buffer[] = [];
  let gatheredSize = 0;
  let lock: Lock | undefined;
  let sink: Sink | undefined;

  const start = async (isWhole: boolean): Promise<Sink> => {
    lock = await lockTarget(path, options);
    const bytes = Buffer.concat(gathered.splice(0));
    for (let attempt = 1; ; attempt++) {
      try {
        sink = await openTarget(await currentPlan(firstPlan, options), isWhole, options);
        await sink.write(bytes);
        return (sink = buffered(sink));
      } catch (error) {
        if (!(error instanceof GrownError) || attempt === maxAttempts) throw error;
        await sink?.discard();
        sink = undefined;
        await sleep(attempt * Math.random());
      }
    }
  };
  return {
    async write(bytes) {
      if (sink) return sink.write(bytes);
      gathered.push(Buffer.from(bytes));
      gatheredSize += bytes.length;
      if (gatheredSize > maxGatheredSize) await start(false);
    },
    publish: async () => (sink ?? (await start(false))).publish(),
    async commit() {
      await (sink ?? (await start(true))).commit();
      await lock?.release();
    },
    async discard() {
      await sink?.discard();
      await lock?.release();
    },
  };
}

/** Returns the first plan, or checks the target again if anybody has written to it since. */
async function currentPlan(first: AppendPlan, options: Options): Promise<AppendPlan> {
  const { path } = first;
  if ((await FileSource.openIfThere(path))?.version === first.point?.version) return first;
  const plan = await examineTarget(path, { ...options, onProgress: undefined }).catch((error: unknown) => {
    const isUnfit = error instanceof DamageError || (error as GzlensError).code === 'invalid-argument';
    if (!isUnfit) throw error;
    throw new GzlensError('changed', `${changedDuringAppend(path).message}. ${(error as Error).message}`);
  });
  if (plan.format && plan.format !== options.format) throw changedDuringAppend(path);
  return plan;
}

async function openTarget({ path, point }: AppendPlan, isWhole: boolean, options: Options): Promise<Sink> {
  if (point) return openAppendSink(path, point, isWhole, options.signal);
  return openReplacement(path, undefined, { ...options, force: false, isLocked: true, append: true });
}
