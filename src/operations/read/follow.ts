import type { DecodeOptions, ReaderOptions } from '../../base/options';
import { type ContentRange, startsLater } from '../../core/decode/range-cutter';
import { checkRange, decodeRange, hasLines } from '../../core/read/decode-range';
import type { ReadPlan } from '../../core/read/line-seeker';
import { planRead } from '../../core/read/read-plan';
import { openFile, openStream, whileOpen } from '../../open/open-stream';
import { FileSource } from '../../platform/files/file-source';
import { GrowingFeed } from '../../platform/files/growing-feed';

export interface FollowOptions extends DecodeOptions, ReaderOptions {
  /** After this, the next file of that name is read from its start. */
  onEnding: (ending: NonNullable<GrowingFeed['ending']>) => void;
}

/** A range of a file, and then what is added to it. One decoder runs all along, so nothing is decoded twice. */
export async function* follow(
  path: string,
  range: ContentRange,
  options: FollowOptions,
): AsyncGenerator<Uint8Array, void> {
  checkRange(range);
  const isBounded = (range.member ?? range.length ?? range.lines) !== undefined;
  for (let first = true; ; first = false) {
    const feed = await GrowingFeed.open(path, !first, options.signal);
    try {
      const stream = await openStream(feed, options);
      const plan = await planStart(path, first ? range : {}, options);
      yield* decodeRange(stream, plan.from, plan.range, {
        ...options,
        // Nothing was lost in a file that was still empty.
        onProblem: (problem) =>
          problem.offset + problem.length > 0 ? options.onProblem?.(problem) : undefined,
      });
    } finally {
      await feed.close();
    }
    if (feed.ending) options.onEnding(feed.ending);
    if (!feed.ending || isBounded) return;
  }
}

/** Jumps by the index of the file as it is now. */
async function planStart(path: string, range: ContentRange, options: FollowOptions): Promise<ReadPlan> {
  if (!startsLater(range) && !hasLines(range)) return { from: {}, range };
  const source = await FileSource.open(path);
  const plan = await whileOpen(openFile(source, options), (file) => planRead(file, range, options));
  return { ...plan, from: { start: plan.from.start, counter: plan.from.counter } };
}
