/** Runs over the blocks of a log, and fills its time index on the way. */
import type { DecodeOptions, ReaderOptions } from '../../base/options';
import type { Log } from '../../content/log/log';
import { TimeCache } from '../../content/log/time-cache';
import { type LineStart, offsetOf, type Run } from '../../content/log/time-index';
import type { MemberFile } from '../../core/read/member-file';
import { isCached } from '../../core/seek/index-cache';
import type { TextForm } from '../../core/text/encoding';
import { ContentOffsets } from './content-offsets';
import { isPlain } from './query';
import { rangeBlockJob, type RangeRequest, type RangeResult } from './range-block';
import { type DoneBlock, runOnBlocks, startAfter } from './search-blocks';
import type { Text } from './texts/text-of';

/** A shorter run is read before a thread has started. */
const minThreadedSize = 16 * 1024 * 1024;

export type LogBlock = DoneBlock<RangeResult> & {
  /** Where the next block starts, unless this one may yet grow or is not the end of a line. */
  next: LineStart | undefined;
};

export type PassRequest = Pick<RangeRequest, 'range' | 'query' | 'records' | 'summarises' | 'lag'> &
  Pick<ReaderOptions, 'threads'> &
  Pick<DecodeOptions, 'signal'>;

export async function* logBlocks(text: Text, log: Log, request: PassRequest): AsyncGenerator<LogBlock, void> {
  const { range, query, records, summarises, lag } = request;
  const offsets = new ContentOffsets();
  const blocks = runOnBlocks(text, request, {
    job: rangeBlockJob,
    isPlain: !query || isPlain(query),
    offsets,
    log,
    records: records ? 'whole' : 'each',
    request: ({ log: context = { rules: log.rules, carried: undefined }, ...block }) => ({
      ...block,
      log: context,
      ...{ range, query, records, summarises, lag },
    }),
  });
  for await (const block of blocks)
    yield { ...block, next: startAfter(block, offsets.locate(block, []).end, text.form) };
}

/** Some lines of a file, ready to be searched. */
export function textOfRun(
  file: MemberFile,
  form: TextForm,
  { start, end }: Run,
  options: DecodeOptions,
): Text {
  const offset = offsetOf(start);
  const length = end === undefined ? undefined : end - offset;
  const isLarge = length === undefined ? file.stream.isLarge : length >= minThreadedSize;
  return { form, start, chunks: file.chunks({ offset, length }, options), kind: isLarge ? 'large' : 'small' };
}

/** The cache of a log's time index. There is none for a file that is small or not on a disk. */
export function timeCacheOf({ stored, stream }: MemberFile, form: TextForm, log: Log): TimeCache | undefined {
  return isCached(stored, stream.options) && !stream.directory
    ? new TimeCache(stored, [form, log.rules, log.files?.map(({ mtime }) => mtime)])
    : undefined;
}
