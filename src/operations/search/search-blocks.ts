/** Searches content block by block, in order. The library, the CLI and the editor all search through this. */
import type { Log } from '../../content/log/log';
import type { LogContext, RecordHead } from '../../content/log/records';
import type { LineStart } from '../../content/log/time-index';
import type { TextForm } from '../../core/text/encoding';
import { firstState, type Part } from '../../core/text/sections';
import { transcodedForm, Transcoder } from '../../core/text/transcoder';
import { defaultThreads, type Job, OwnThreads, runJob } from '../../platform/pool';
import { type Block, BlockBuilder, type FindRecord } from './blocks';
import { type BlockOffsets, ContentOffsets } from './content-offsets';
import { type BlockResult, matchBlock, matchBlockJob } from './match-block';
import { compile, isPlain, type Query } from './query';
import { RecordTracker } from './record-tracker';
import type { Text } from './texts/text-of';

const inlineBlockSize = 200 * 1024;
/** Blocks are no larger because Node keeps a longer string outside the heap, where it is freed late. */
const threadBlockSize = 512 * 1024;
/** A larger chunk is added in parts, so that it does not make its block much larger. */
const maxAddedSize = 256 * 1024;

export interface BlockOptions {
  eachMatch: boolean;
  /** Returns how many more hits the caller can use. */
  maxHits: () => number;
  threads?: number;
  /** With a signal, a regular expression runs on threads of its own, since only ending a thread stops it. */
  signal?: AbortSignal;
}

/** A block with its hits. Its bytes are in the `transcodedForm`, and valid until the next is asked for. */
export interface SearchedBlock extends Block, Omit<BlockResult, 'buffers'> {
  /** The number of its first line. */
  line: number;
  /** The content offsets of the hits. They are set only with `eachMatch`. */
  offsets?: BlockOffsets;
}

/** What to do with each block, on whichever thread. */
export interface BlockTask<Request, Result extends JobResult> {
  job: Job<Request, Result>;
  request: (block: Block & { form: TextForm; log?: LogContext }) => Request;
  /** Whether it takes linear time for certain. */
  isPlain: boolean;
  /** Whether a block may be a part of a larger buffer, which spares a copy where no thread is used. */
  mayBorrow?: boolean;
  /** It is told of all the text, so that it can locate each block. */
  offsets?: ContentOffsets;
  /** With this, each request says which record of the log is under way where its block starts. */
  log?: Log;
  /** `each` reads every record, which is worth threads. `whole` also keeps each record in one block. */
  records?: 'each' | 'whole';
  /** Keeps records whole that are not those of the log. */
  findRecord?: FindRecord;
}

type JobResult = Pick<BlockResult, 'lineEnds' | 'buffers'>;

/** A block with the result of its task. */
export type DoneBlock<Result> = Block &
  Result & {
    /** The number of its first line. */
    line: number;
    /** In a log, the record that is under way at its end. */
    carried?: RecordHead;
  };

/** Where a later run can go on after a block, if that ends with a line that will not change. */
export function startAfter(
  block: DoneBlock<JobResult>,
  split: LineStart['split'],
  { lineEnd }: TextForm,
): LineStart | undefined {
  if (block.isOpen || block.piece?.goesOn || block.bytes.at(-1) !== lineEnd.charCodeAt(0)) return undefined;
  return { split, line: block.line + block.lineEnds, carried: block.carried };
}

export function searchBlocks(
  text: Text,
  query: Query,
  options: BlockOptions,
): AsyncIterable<SearchedBlock> | SearchedBlock[] {
  return searchHeld(text, query, options) ?? searchChunks(text, query, options);
}

/** Searches a text that is in memory as one block, unless that needs a thread that can be ended. */
function searchHeld({ held, form }: Text, query: Query, options: BlockOptions): SearchedBlock[] | undefined {
  if (!held || (options.signal && !isPlain(query))) return undefined;
  if (held.length === 0) return [];
  const { eachMatch } = options;
  const bytes = held as Buffer<ArrayBuffer>;
  const { hits, hitCount, matchingLines, lineEnds } = matchBlock({
    bytes,
    query,
    form,
    eachMatch,
    maxHits: options.maxHits(),
  });
  const offsets = eachMatch ? new ContentOffsets() : undefined;
  offsets?.add({ bytes, offset: 0, section: firstState(form).section });
  return [
    { bytes, line: 1, hits, hitCount, matchingLines, lineEnds, offsets: offsets?.locate({ bytes }, hits) },
  ];
}

async function* searchChunks(
  text: Text,
  query: Query,
  options: BlockOptions,
): AsyncGenerator<SearchedBlock, void> {
  compile(query);
  const { eachMatch } = options;
  const offsets = eachMatch ? new ContentOffsets() : undefined;
  const blocks = runOnBlocks(text, options, {
    job: matchBlockJob,
    isPlain: isPlain(query),
    offsets,
    mayBorrow: true,
    request: ({ bytes, piece, form }) => ({
      bytes,
      piece,
      form,
      query,
      eachMatch,
      maxHits: options.maxHits(),
    }),
  });
  for await (const block of blocks)
    yield Object.assign(block, { offsets: offsets?.locate(block, block.hits) });
}

/** Yields each block in order, with the result of the task. */
export async function* runOnBlocks<Request, Result extends JobResult>(
  text: Text,
  options: Pick<BlockOptions, 'threads' | 'signal'>,
  task: BlockTask<Request, Result>,
): AsyncGenerator<DoneBlock<Result>, void> {
  const { kind } = text;
  const form = transcodedForm(text.form);
  const { signal } = options;
  const { job, offsets, log, records } = task;
  const tracker = log && new RecordTracker(log, form.lineEnd, text.start?.carried);
  const threads = kind === 'large' && (!task.isPlain || records) ? (options.threads ?? defaultThreads()) : 1;
  const own = signal && !task.isPlain ? new OwnThreads(threads, signal) : undefined;
  const run = async (block: Block): Promise<Result> => {
    const request = task.request({
      bytes: block.bytes,
      piece: block.piece,
      form,
      log: tracker?.enter(block),
    });
    if (own) return own.run(job, request, [block.bytes.buffer]);
    return threads > 1 ? runJob(job, request, [block.bytes.buffer], threads) : job.run(request);
  };

  const blockSize = kind === 'stream' ? 1 : own || threads > 1 ? threadBlockSize : inlineBlockSize;
  const builder = new BlockBuilder(
    form,
    blockSize,
    task.findRecord ?? (records === 'whole' ? tracker?.findRecord : undefined),
  );
  const borrows = task.mayBorrow && kind === 'large' && threads === 1 && !own;
  const transcoder = new Transcoder(text.form, text.start?.split);
  const pending: Promise<Block & Result & { carried?: RecordHead }>[] = [];
  let line = text.start?.line ?? 1;

  function* blocksOf(parts: Part[]): Generator<Block> {
    for (const part of parts) {
      offsets?.add(part);
      if (tracker) yield* tracker.add(part, builder);
      else if (borrows) yield* builder.borrow(part.bytes);
      else builder.add(part.bytes);
    }
    yield* builder.ready();
  }

  async function* submit(blocks: Iterable<Block>, depth: number): AsyncGenerator<DoneBlock<Result>, void> {
    for (const { bytes, piece, isOpen, isBorrowed } of blocks) {
      const { length, byteOffset } = bytes;
      const running = run({ bytes, piece });
      const carried = tracker?.carried;
      // The result is added to, since copying it for each block would take a tenth of the time of a search.
      const searched = running.then((result) =>
        Object.assign(result, {
          bytes: Buffer.from(result.buffers[0], byteOffset, length),
          piece,
          isOpen,
          isBorrowed,
          carried,
        }),
      );
      // The result is never awaited if an earlier block fails, and its rejection must not go unhandled.
      searched.catch(() => undefined);
      pending.push(searched);
      if (piece) depth = Math.min(depth, 1);
    }
    for (const searched of pending.splice(0, pending.length - depth)) {
      const block = await searched;
      yield Object.assign(block, { line });
      line += block.lineEnds;
      builder.recycle(block);
    }
  }

  try {
    const depth = threads > 1 ? 3 * threads : Number(own !== undefined && kind !== 'stream');
    const step = borrows ? Infinity : maxAddedSize;
    for await (const chunk of text.chunks) {
      for (let at = 0; at < chunk.length; at += step)
        yield* submit(blocksOf(transcoder.push(chunk.subarray(at, at + step))), depth);
    }
    yield* submit(blocksOf(transcoder.finish()), depth);
    yield* submit(builder.finish(), 0);
  } finally {
    own?.close();
  }
}
