import { countPassing } from '../../base/bisect';
import { GzlensError } from '../../base/errors';
import { createInflater } from '../../codecs/deflate/engine';
import { maxOutputSize } from '../../codecs/deflate/inflater';
import { deflateRaw, deflateRawSync, inflateRawSync, zlibConstants } from '../../platform/zlib';
import { fileStart, type RestartPoint, type ResumeState } from '../decode/step';
import type { SplitState } from '../text/sections';

/** A restart point that the index keeps. Its history is deflated, which `restartPointOf` undoes. */
export interface Checkpoint {
  packed: RestartPoint;
  /** How many line ends come before it, not counting any in the bytes that `split` holds back. */
  lineEnds: number;
  /** Absent at the start of the file. */
  split?: SplitState;
  /** The size of a large history before it was deflated. */
  historySize?: number;
}

/** The content between checkpoints, at first. A jump decodes half of it on average, in a few milliseconds. */
const firstSpacing = 4 * 1024 * 1024;
const defaultBudget = 32 * 1024 * 1024;
const checkpointOverhead = 256;

/**
 * A history of more than this, such as an xz's dictionary or a zstd's window, is large. It is inflated only if a
 * decoder starts from it.
 */
const maxSmallSize = 128 * 1024;

/**
 * A large history takes its full size in memory while it waits for a thread. So it goes to one only if it is no larger
 * than this, and if checkpoints are so many times its size apart that they do not pile up.
 */
const maxBackgroundSize = defaultBudget / 3;
const minBackgroundGap = 8;

const level = zlibConstants.Z_BEST_SPEED;
/** A thread stops after each chunk of output until the pass gives it a turn, so its chunks are large. */
const backgroundChunkSize = 1024 * 1024;

/** @param gap How much content lies between the last checkpoint and this one. */
export function checkpointAt(point: RestartPoint, lineEnds: number, split?: SplitState, gap = 0): Checkpoint {
  const { resume } = point;
  const historySize = resume?.history.length ?? 0;
  const isLarge = historySize > maxSmallSize;
  const canWait = historySize <= Math.min(maxBackgroundSize, gap / minBackgroundGap);
  const pack = isLarge && canWait ? packInBackground : packNow;
  const packed = resume ? { ...point, resume: pack(resume) } : point;
  return { packed, lineEnds, ...(isLarge && { historySize }), ...(split && { split }) };
}

function packNow(resume: ResumeState): ResumeState {
  return { ...resume, history: deflate(resume.history) };
}

/** Deflates on one of Node's threads while the pass goes on. Whoever reads the history earlier deflates it itself. */
function packInBackground({ history, ...rest }: ResumeState): ResumeState {
  let isDeflated = false;
  const keep = (deflated: Uint8Array): void => {
    [history, isDeflated] = [deflated, true];
  };
  deflateRaw(history, { level, chunkSize: backgroundChunkSize }).then(
    (deflated) => keep(new Uint8Array(deflated)),
    // A failure leaves the work to the first reader.
    () => undefined,
  );
  return {
    ...rest,
    get history(): Uint8Array {
      if (!isDeflated) keep(deflate(history));
      return history;
    },
  };
}

/** The result is copied, since zlib returns a view of a much larger buffer. */
function deflate(history: Uint8Array): Uint8Array {
  return new Uint8Array(deflateRawSync(history, { level }));
}

export function restartPointOf({ packed, historySize }: Checkpoint): RestartPoint {
  const { resume } = packed;
  if (!resume) return packed;
  if (historySize === undefined)
    return { ...packed, resume: { ...resume, history: inflate(resume.history) } };
  let history: Uint8Array | undefined;
  const lazy = {
    ...resume,
    get history(): Uint8Array {
      return (history ??= inflateLarge(resume.history, historySize));
    },
  };
  return { ...packed, resume: lazy };
}

function inflate(history: Uint8Array): Uint8Array {
  try {
    return inflateRawSync(history);
  } catch (cause) {
    throw corruptIndex(cause);
  }
}

/** Our own inflater takes a fraction of zlib's time, which a jump would otherwise mostly consist of. */
function inflateLarge(packed: Uint8Array, size: number): Uint8Array {
  const history = Buffer.allocUnsafeSlow(size);
  const inflater = createInflater();
  try {
    for (let [position, filled] = [0, 0]; ; position = inflater.position) {
      const stop = inflater.inflate(packed, position, packed.length, maxOutputSize, false);
      if (filled + inflater.output.length > size) throw corruptIndex();
      history.set(inflater.output, filled);
      filled += inflater.output.length;
      if (stop === 'end' && filled === size) return history;
      if (stop !== 'more') throw corruptIndex();
    }
  } finally {
    inflater.release();
  }
}

function corruptIndex(cause?: unknown): GzlensError {
  return new GzlensError('io', "The file's index in the cache is corrupt: clear the cache", { cause });
}

/** Checkpoints in file order. Over the memory budget, every other one is dropped and the spacing doubles. */
export class Checkpoints {
  /** An upper bound, since a large history counts at its full size until the budget seems to be passed. */
  private memory: number;

  constructor(
    public all: Checkpoint[] = [{ packed: fileStart, lineEnds: 0 }],
    public spacing = firstSpacing,
    private readonly budget = defaultBudget,
  ) {
    this.memory = memoryOf(all);
  }

  /** The content offset from which the next checkpoint is wanted. A large history takes long to deflate, so it is further. */
  get dueAt(): number {
    const { packed, historySize = 0 } = this.all[this.all.length - 1];
    return packed.contentOffset + Math.max(this.spacing, historySize);
  }

  add(checkpoint: Checkpoint): void {
    this.all.push(checkpoint);
    const { historySize } = checkpoint;
    this.memory += historySize === undefined ? memoryOf([checkpoint]) : checkpointOverhead + historySize;
    if (this.memory > this.budget) this.memory = memoryOf(this.all);
    while (this.memory > this.budget && this.all.length > 1) {
      this.all = this.all.filter((_, index) => index % 2 === 0);
      // A decoder may offer fewer points than are wanted, so the spacing also follows the gaps that there are.
      this.spacing = Math.max(2 * this.spacing, 2 * (historySize ?? 0), smallestGap(this.all));
      this.memory = memoryOf(this.all);
    }
  }

  /** The last checkpoint that passes a test, else the file's start. All earlier ones must pass too. */
  last(passes: (checkpoint: Checkpoint) => boolean): Checkpoint {
    return this.all[Math.max(0, countPassing(this.all.length, (index) => passes(this.all[index])) - 1)];
  }

  /** The first checkpoint that lies after a compressed offset. */
  after(compressedOffset: number): Checkpoint | undefined {
    const { all } = this;
    return all.at(
      countPassing(all.length, (index) => all[index].packed.compressedOffset <= compressedOffset),
    );
  }
}

/** The least content between two checkpoints, or 0 if there is only one. */
function smallestGap(checkpoints: Checkpoint[]): number {
  const offsets = checkpoints.map(({ packed }) => packed.contentOffset);
  const gaps = offsets.slice(1).map((offset, index) => offset - offsets[index]);
  return gaps.reduce((least, gap) => Math.min(least, gap), gaps.at(0) ?? 0);
}

function memoryOf(checkpoints: Checkpoint[]): number {
  return checkpoints.reduce(
    (sum, { packed, split }) =>
      sum + checkpointOverhead + (packed.resume?.history.length ?? 0) + (split?.held.length ?? 0),
    0,
  );
}
