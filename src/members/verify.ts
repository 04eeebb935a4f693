import { type Input, type OpenInput, openInput } from '../io/input';
import type { ReaderOptions, TaskOptions } from '../options';
import { IndexCache } from '../seek/index-cache';
import { FormatError, MemberStream } from './member-stream';
import { addProblem, addToReport, emptyReport, type Report } from './report';
import type { Event } from './step';

/** Watches a pass that `inspect` runs. */
export interface Inspector {
  wantsEdges?: boolean;
  event(event: Event): void;
  /** Called between slices, with how far the pass has come. The pass waits for it. */
  pause(compressedOffset: number): Promise<void>;
}

/**
 * Decodes every byte and checks every checksum, in bounded memory. Damage, or a format that is not gzip, is
 * in the report and is not thrown.
 */
export async function verify(input: Input, options: TaskOptions & ReaderOptions = {}): Promise<Report> {
  const opened = await openInput(input, options.signal);
  try {
    return await inspect(opened, options);
  } finally {
    await opened.close();
  }
}

/** One whole pass. A cached index only tells threads where to start, and a new one is left in the cache. */
export async function inspect(
  { feed, file }: Pick<OpenInput, 'feed' | 'file'>,
  options: TaskOptions & ReaderOptions,
  inspector?: Inspector,
): Promise<Report> {
  let stream;
  try {
    stream = await MemberStream.open(feed, options);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const refusal = { ...emptyReport(error.format), compressedSize: feed.size ?? 0 };
    addProblem(refusal, error.problem);
    return refusal;
  }

  const report = emptyReport(stream.format);
  const record = (event: Event): boolean => {
    addToReport(report, event);
    inspector?.event(event);
    return false;
  };
  const cache = IndexCache.of(file, options);
  const index = cache?.sideIndex(stream.format);
  const pass = stream.startPass({
    index,
    edges: inspector?.wantsEdges,
    ahead: { content: false, hints: await cache?.load(options.signal) },
  });
  try {
    while (!pass.done) {
      options.signal?.throwIfAborted();
      await pass.advance(record);
      if (index) cache?.saveSometimes(index);
      await inspector?.pause(pass.compressedOffset);
      options.onProgress?.({ done: pass.compressedOffset, total: feed.size });
    }
  } finally {
    pass.close();
    if (index) await cache?.save(index);
  }
  report.compressedSize = pass.compressedOffset;
  return report;
}
