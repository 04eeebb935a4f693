import type { Feed } from '../io/feed';
import { type Input, openInput } from '../io/input';
import type { TaskOptions } from '../options';
import { FormatError, openMemberStream } from './member-stream';
import { addProblem, addToReport, emptyReport, type Report } from './report';
import type { Event } from './step';

/** Watches a pass that `inspect` runs. */
export interface Inspector {
  event(event: Event): void;
  /** Called between slices, with how far the pass has come. The pass waits for it. */
  pause(compressedOffset: number): Promise<void>;
}

/**
 * Decodes every byte and checks every checksum, in constant memory. Damage, or a format that is not gzip, is
 * in the report and is not thrown.
 */
export async function verify(input: Input, options: TaskOptions = {}): Promise<Report> {
  const opened = await openInput(input, options.signal);
  try {
    return await inspect(opened.feed, options);
  } finally {
    await opened.close();
  }
}

/** One whole pass that keeps nothing but its report. */
export async function inspect(feed: Feed, options: TaskOptions, inspector?: Inspector): Promise<Report> {
  let stream;
  try {
    stream = await openMemberStream(feed);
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
  const pass = stream.startPass();
  try {
    while (!pass.done) {
      options.signal?.throwIfAborted();
      await pass.advance(record);
      await inspector?.pause(pass.compressedOffset);
      options.onProgress?.({ done: pass.compressedOffset, total: feed.size });
    }
  } finally {
    pass.close();
  }
  report.compressedSize = pass.compressedOffset;
  return report;
}
