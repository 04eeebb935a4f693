/**
 * Has threads decode the blocks that lie ahead of a decoder, in a format whose blocks need nothing from one another.
 * A result is used only when the decoder arrives at its block, and a thread gives none for anything unusual. So only the
 * decoder ever interprets damage.
 */
import type { Feed } from '../../base/bytes/feed';
import type { LineRules } from './line-rules';
import { type Step, type Steps, waitFor } from './step';

export interface AheadSetup {
  /** It can be read at any offset, and by several readers at once. */
  feed: Feed;
  threads: number;
  /** The content offset where the caller means to stop. */
  contentEnd: number;
  /** Whether the pass fills an index, and so has a use for restart points. */
  isIndexing: boolean;
  /** Tells whether a thread must return its content, and if not, how it counts lines. The answer changes with the content. */
  needs: () => LineRules & { content: boolean };
}

export interface Task<Result> {
  type: 'task';
  /** Where its block starts, in any unit that grows through the file. */
  position: number;
  /** How many bytes it holds until its result has been used. */
  memory: number;
  /** It is absent for a block that is left to the decoder. */
  start?: () => Promise<Result | undefined>;
}

/** Finds the blocks from the one at a position on. It may stop at anything that it does not expect. */
export type Plan<Result> = (position: number) => Generator<Task<Result> | Step, void, undefined>;

/** No more tasks start while those under way hold this much. */
export const aheadMemory = 96 * 1024 * 1024;

export class WorkAhead<Result> {
  private readonly started: { position: number; memory: number; result?: Promise<Result | undefined> }[] = [];
  private tasks: ReturnType<Plan<Result>> | undefined;

  /** @param suffices Whether a result will do. Its content may have come to be needed since its task started. */
  constructor(
    private readonly plan: Plan<Result>,
    private readonly maxTasks: number,
    private readonly suffices: (result: Result) => boolean,
  ) {}

  /** Waits for the result for the block at a position. If there is none, the decoder must decode that block. */
  *take(position: number): Steps<Result | undefined> {
    const { started } = this;
    while (started.length > 0 && started[0].position < position) started.shift();
    if (started.length === 0) this.tasks = this.plan(position);
    while (
      started.length < this.maxTasks &&
      started.reduce((sum, { memory }) => sum + memory, 0) < aheadMemory
    ) {
      const next = this.tasks?.next().value;
      if (!next) break;
      // If a thread fails, the decoder does its work, and so still reports the faults that are in the file.
      if (next.type === 'task') started.push({ ...next, result: next.start?.().catch(() => undefined) });
      else yield next;
    }
    const running = started.at(0)?.position === position ? started.shift()?.result : undefined;
    const result = running && (yield* waitFor(() => running));
    return result && this.suffices(result) ? result : undefined;
  }
}
