/** Finds the first place at which two contents of any size differ. */
import { noBytes } from '../../base/bytes/byte-source';
import type { TaskOptions } from '../../base/options';
import type { Problem } from '../../base/problem';

import { type ComparedContent, type Difference, describeDifference } from './difference';

export interface ContentComparison {
  /** How many bytes at the start are the same on both sides. */
  sameSize: number;
  /** It is absent if the contents are identical. */
  difference?: Difference;
  /** The first error that was met on each side. What is compared is the bytes that decode. */
  damage: [Problem | null, Problem | null];
}

/** With `readsAll`, it reads on past the first difference, so that all damage is met. */
export async function compareContent(
  sides: [ComparedContent, ComparedContent],
  { readsAll, signal, onProgress }: TaskOptions & { readsAll?: boolean } = {},
): Promise<ContentComparison> {
  const [left, right] = [new Reading(sides[0], { signal, onProgress }), new Reading(sides[1], { signal })];
  try {
    const sameSize = await skipSameBytes(left, right);
    const hasEnded: [boolean, boolean] = [left.bytes.length === 0, right.bytes.length === 0];
    if (readsAll) await Promise.all([left.skipRest(), right.skipRest()]);
    const difference = hasEnded.every(Boolean)
      ? undefined
      : await describeDifference(sides, sameSize, hasEnded, signal);
    return { sameSize, difference, damage: [left.damage, right.damage] };
  } finally {
    await Promise.all([left.close(), right.close()]);
  }
}

/** Returns how many bytes it skipped. Afterwards a side has no `bytes` only if it has ended. */
async function skipSameBytes(left: Reading, right: Reading): Promise<number> {
  for (let skipped = 0; ;) {
    await Promise.all([left.fill(), right.fill()]);
    const count = sameLength(left.bytes, right.bytes);
    if (count === 0) return skipped;
    skipped += count;
    for (const side of [left, right]) side.bytes = side.bytes.subarray(count);
  }
}

function sameLength(left: Uint8Array, right: Uint8Array): number {
  const length = Math.min(left.length, right.length);
  if (Buffer.compare(left.subarray(0, length), right.subarray(0, length)) === 0) return length;
  return left.findIndex((byte, index) => byte !== right[index]);
}

/** One side's content, chunk by chunk. */
class Reading {
  /** What is left of the latest chunk. */
  bytes: Uint8Array = noBytes;
  damage: Problem | null = null;
  private readonly chunks: AsyncGenerator<Uint8Array, void>;

  constructor({ file, member }: ComparedContent, options: TaskOptions) {
    const onProblem = (problem: Problem): void => {
      if (problem.severity === 'error') this.damage ??= problem;
    };
    this.chunks = file.chunks({ member }, { ...options, onProblem });
  }

  async fill(): Promise<void> {
    while (this.bytes.length === 0) {
      const next = await this.chunks.next();
      if (next.done) return;
      this.bytes = next.value;
    }
  }

  async skipRest(): Promise<void> {
    while (!(await this.chunks.next()).done);
  }

  async close(): Promise<void> {
    await this.chunks.return();
  }
}
