import type { DecodeOptions, ReaderOptions } from '../../base/options';
import { type ContentRange, startsLater } from '../../core/decode/range-cutter';
import { checkRange, decodeRange, hasLines } from '../../core/read/decode-range';
import type { ReadPlan } from '../../core/read/line-seeker';
import { planRead } from '../../core/read/read-plan';
import { leniencyOf, openFile, openStream, whileOpen } from '../../open/open-stream';
import { FileSource } from '../../platform/files/file-source';
import { GrowingFeed } from '../../platform/files/growing-feed';

export interface FollowOptions extends DecodeOptions, ReaderOptions {
  /** Is called when the file is cut, replaced or deleted. The next of its name is read from the start. */
  onEnding?: (ending: 'cut' | 'replaced' | 'deleted') => void;
  /** Reads a file that is not compressed as its own content. */
  plain?: boolean;
}

/** Yields a range of a file, then what is added to it. One decoder runs on, so nothing is decoded twice. */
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
      const stream = await openStream(feed, options, leniencyOf(options));
      const plan = await planStart(path, first ? range : {}, options);
      yield* decodeRange(stream, plan.from, plan.range, {
        ...options,
        // A file that ended while it was still empty has lost nothing, so that problem is dropped.
        onProblem: (problem) =>
          problem.offset + problem.length > 0 ? options.onProblem?.(problem) : undefined,
      });
    } finally {
      await feed.close();
    }
    if (feed.ending) options.onEnding?.(feed.ending);
    if (!feed.ending || isBounded) return;
  }
}

/** Plans where to start reading, using the seek index of the file as it is now. */
async function planStart(path: string, range: ContentRange, options: FollowOptions): Promise<ReadPlan> {
  if (!startsLater(range) && !hasLines(range)) return { from: {}, range };
  const source = await FileSource.open(path);
  const plan = await whileOpen(openFile(source, options, leniencyOf(options)), (file) =>
    planRead(file, range, options),
  );
  return { ...plan, from: { start: plan.from.start, counter: plan.from.counter } };
}
