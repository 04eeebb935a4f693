/** One whole pass over a stream, which decodes every byte and gives a report. */
import type { TaskOptions } from '../../base/options';
import type { StoredSource } from '../../platform/files/file-source';
import { addToReport, emptyReport, type Report } from '../decode/report';
import type { Event } from '../decode/step';
import { IndexCache } from '../seek/index-cache';
import type { MemberStream } from './member-stream';

/** Watches a pass that `inspect` runs. */
export interface Inspector {
  wantsEdges?: boolean;
  /** Keeps `tally` events from standing in for content, which they may do whenever `read` is not reading. */
  wantsContent?: boolean;
  event?: (event: Event) => void;
  /** Reads as much of the content as it wants. Each chunk is valid until the next is asked for. */
  read?: (chunks: AsyncIterableIterator<Uint8Array, void>) => Promise<void>;
  /** Is called between slices, with the offset reached. The pass waits for it. */
  pause?: (compressedOffset: number) => Promise<void>;
}

/** Runs the pass. It uses a cached index only to tell threads where to start, and caches a new one. */
export async function inspect(
  stream: MemberStream,
  file: StoredSource | undefined,
  options: TaskOptions,
  inspector: Inspector = {},
): Promise<Report> {
  const report = emptyReport(stream.format);
  const cache = IndexCache.of(file, stream);
  const index = cache?.sideIndex();
  const { wantsContent = false } = inspector;
  let isReading = inspector.read !== undefined;
  const ahead = { content: isReading || wantsContent, hints: await cache?.load(options.signal) };
  const pass = stream.startPass({ index, edges: inspector.wantsEdges, ahead });

  let chunk: Uint8Array | undefined;
  const slices = pass.slices((event) => {
    addToReport(report, event);
    inspector.event?.(event);
    if (event.type === 'content' && isReading) chunk = event.bytes;
    return chunk !== undefined;
  }, options);
  /** Runs the pass to the next chunk while the inspector reads content, and otherwise to its end. */
  const next = async (): Promise<IteratorResult<Uint8Array, void>> => {
    for (chunk = undefined as typeof chunk; !chunk && !(await slices.next()).done;) {
      if (index) cache?.saveSometimes(index);
      await inspector.pause?.(pass.compressedOffset);
    }
    return chunk ? { value: chunk } : { done: true, value: undefined };
  };
  const chunks = { next, [Symbol.asyncIterator]: (): AsyncIterableIterator<Uint8Array, void> => chunks };
  try {
    await inspector.read?.(chunks);
    isReading = false;
    ahead.content = wantsContent;
    await next();
  } finally {
    pass.close();
    if (index) await cache?.save(index);
  }
  report.compressedSize = pass.compressedOffset;
  return report;
}
