import type { Feed } from '../io/feed';
import type { FileSource } from '../io/file-source';
import { type Input, openInput } from '../io/input';
import type { ReaderOptions, TaskOptions } from '../options';
import { IndexCache } from '../seek/index-cache';
import { TarScanner } from '../tar/scanner';
import { FormatError, MemberStream } from './member-stream';
import { addProblem, addToReport, asArchiveReport, emptyReport, type Report } from './report';
import type { Event } from './step';

/** Watches a pass that `inspect` runs. */
export interface Inspector {
  wantsEdges?: boolean;
  /** Without it, `tally` events may stand in for content. */
  wantsContent?: boolean;
  event(event: Event): void;
  /** Called between slices, with how far the pass has come. The pass waits for it. */
  pause?(compressedOffset: number): Promise<void>;
}

/**
 * Decodes every byte and checks every checksum, in bounded memory. Damage, or a format that cannot be read, is
 * in the report and is not thrown. Of a compressed tar, only the compression is judged.
 */
export async function verify(input: Input, options: TaskOptions & ReaderOptions = {}): Promise<Report> {
  const opened = await openInput(input, options.signal);
  try {
    const stream = await openOrRefuse(opened.feed, options);
    if (!(stream instanceof MemberStream)) return stream;
    const tar = stream.format === 'tar' ? new TarScanner(options.nameEncoding) : undefined;
    const report = await inspect(stream, opened.file, options, tar && inspectorOf(tar));
    tar?.end();
    const archive = stream.zip ?? tar;
    return archive ? asArchiveReport(report, archive) : report;
  } finally {
    await opened.close();
  }
}

/** For a format that cannot be read, a report that says so. */
export async function openOrRefuse(feed: Feed, options: ReaderOptions): Promise<MemberStream | Report> {
  try {
    return await MemberStream.open(feed, options);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const refusal = { ...emptyReport(error.format), compressedSize: feed.size ?? 0 };
    addProblem(refusal, error.problem);
    return refusal;
  }
}

function inspectorOf(tar: TarScanner): Inspector {
  return { event: (event) => (event.type === 'content' ? tar.take(event.bytes) : undefined) };
}

/** One whole pass. A cached index only tells threads where to start, and a new one is left in the cache. */
export async function inspect(
  stream: MemberStream,
  file: FileSource | undefined,
  options: TaskOptions,
  inspector?: Inspector,
): Promise<Report> {
  const { feed } = stream;
  const report = emptyReport(stream.format);
  const record = (event: Event): boolean => {
    addToReport(report, event);
    inspector?.event(event);
    return false;
  };
  const cache = IndexCache.of(file, stream);
  const index = cache?.sideIndex(stream.format);
  const pass = stream.startPass({
    index,
    edges: inspector?.wantsEdges,
    ahead: { content: inspector?.wantsContent === true, hints: await cache?.load(options.signal) },
  });
  try {
    while (!pass.done) {
      options.signal?.throwIfAborted();
      await pass.advance(record);
      if (index) cache?.saveSometimes(index);
      await inspector?.pause?.(pass.compressedOffset);
      options.onProgress?.({ done: pass.compressedOffset, total: feed.size });
    }
  } finally {
    pass.close();
    if (index) await cache?.save(index);
  }
  report.compressedSize = pass.compressedOffset;
  return report;
}
