/** Finds the record of a log that is nearest to a time, and not before it. */
import { misuse } from '../../base/errors';
import type { Log } from '../../content/log/log';
import { minute, type Moment } from '../../content/log/moment';
import { BlockRecords, type LogContext } from '../../content/log/records';
import type { Run, Stretch } from '../../content/log/time-index';
import type { Bound } from '../../content/log/time-range';
import { ignoreProblem } from '../../core/decode/damage';
import type { TextForm } from '../../core/text/encoding';
import type { Block } from '../search/blocks';
import { ContentOffsets } from '../search/content-offsets';
import { runOnBlocks } from '../search/search-blocks';
import { describeLackOfTimes } from '../search/search-log';
import { textOfRun } from '../search/time-pass';
import type { TextView } from './text-view';
import { ambiguousOrder } from './time-session';
import { timeSession } from './views';

/** While the log is still being read, a record this close after the time is taken without waiting for a closer one. */
const closeEnough = minute;

export interface FoundTime extends Moment {
  /** The content offset of the record. */
  offset: number;
}

/** Of records with equal times, it gives the first. Null if all records are earlier. */
export async function findTime(view: TextView, bound: Bound, signal: AbortSignal): Promise<FoundTime | null> {
  const session = await timeSession(view);
  const { log } = session;
  if (log.ambiguity) throw misuse(ambiguousOrder);
  const { scale, time } = bound;
  let best: FoundTime | undefined;
  const examine = async (run: Run): Promise<void> => {
    const found = await nearestIn(view, log, run, bound, signal);
    if (found && (!best || (found[scale] - best[scale] || found.offset - best.offset) < 0)) best = found;
  };
  const soonest = ({ span }: Stretch): number => Math.max(span?.first[scale] ?? Infinity, time);
  const reaches = ({ span }: Stretch): boolean => span !== undefined && span.last[scale] >= time;

  // The last stretch may still grow, so it is examined only once the log has been read.
  for (let examined = 0; ;) {
    const settled = (): Stretch[] =>
      session.index.stretches.slice(examined, session.isDone(view) ? undefined : -1);
    await session.until(view, () => settled().some(reaches), signal);
    const [stretches, isDone] = [settled(), session.isDone(view)];
    examined += stretches.length;
    for (const stretch of stretches.filter(reaches).sort((a, b) => soonest(a) - soonest(b)))
      if (!best || soonest(stretch) < best[scale]) await examine(stretch);
    if (isDone) await examine({ start: session.index.next, end: undefined });
    if (isDone || (best && best[scale] - time <= closeEnough)) break;
  }
  if (!best && !session.summary.span) throw misuse(describeLackOfTimes({}));
  return best ?? null;
}

async function nearestIn(
  { file, form }: TextView,
  log: Log,
  run: Run,
  bound: Bound,
  signal: AbortSignal,
): Promise<FoundTime | undefined> {
  const offsets = new ContentOffsets();
  const text = textOfRun(file, form, run, { signal, onProblem: ignoreProblem });
  const blocks = runOnBlocks(
    { ...text, kind: 'small' },
    {},
    {
      job: { name: 'nearestInBlock', run: nearestInBlock },
      isPlain: true,
      offsets,
      log,
      request: (block) => ({ ...block, bound }),
    },
  );
  let best: FoundTime | undefined;
  for await (const block of blocks) {
    const { nearest } = block;
    if (nearest && nearest.time[bound.scale] < (best?.[bound.scale] ?? Infinity))
      best = { ...nearest.time, offset: offsets.locateLines(block, [nearest.start], 0)[0] };
    offsets.locate(block, []);
  }
  return best;
}

interface Nearest {
  nearest: { start: number; time: Moment } | undefined;
  lineEnds: number;
  buffers: ArrayBuffer[];
}

function nearestInBlock(request: Block & { form: TextForm; log?: LogContext; bound: Bound }): Nearest {
  const { bytes, piece, form, log, bound } = request;
  const result: Nearest = { nearest: undefined, lineEnds: 0, buffers: [bytes.buffer] };
  if (!log || piece?.from) return result;
  const block = new BlockRecords(bytes, form.lineEnd, log);
  for (const { time, from, isCarried } of block.records) {
    const value = time?.[bound.scale] ?? -Infinity;
    if (time && !isCarried && value >= bound.time && value < (result.nearest?.time[bound.scale] ?? Infinity))
      result.nearest = { start: block.lineStarts[from], time };
  }
  return result;
}
