import { countPassing } from '../../base/bisect';
import { GzlensError } from '../../base/errors';
import { createInflater } from '../../codecs/deflate/engine';
import { maxOutputSize } from '../../codecs/deflate/inflater';
import { deflateRawSync, inflateRawSync, zlibConstants } from '../../platform/zlib';
import { fileStart, type RestartPoint } from '../decode/step';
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

/** A history of more than this, such as an xz's dictionary, is large. It is inflated only if a decoder starts from it. */
const maxSmallSize = 128 * 1024;

export function checkpointAt(point: RestartPoint, lineEnds: number, split?: SplitState): Checkpoint {
  const { resume } = point;
  // The result is copied, since zlib returns a view of a much larger buffer.
  const history =
    resume && new Uint8Array(deflateRawSync(resume.history, { level: zlibConstants.Z_BEST_SPEED }));
  const historySize = resume?.history.length ?? 0;
  const packed = history ? { ...point, resume: { ...resume, history } } : point;
  return { packed, lineEnds, ...(historySize > maxSmallSize && { historySize }), ...(split && { split }) };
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
    this.memory += memoryOf([checkpoint]);
    while (this.memory > this.budget && this.all.length > 1) {
      this.all = this.all.filter((_, index) => index % 2 === 0);
      this.spacing = 2 * Math.max(this.spacing, checkpoint.historySize ?? 0);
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

function memoryOf(checkpoints: Checkpoint[]): number {
  return checkpoints.reduce(
    (sum, { packed, split }) =>
      sum + checkpointOverhead + (packed.resume?.history.length ?? 0) + (split?.held.length ?? 0),
    0,
  );
}
