/** The search under the library's, the CLI's and the editor's: content in, searched blocks out, in order. */
import { defaultThreads, OwnThreads, runJob } from '../threads/pool';
import type { TextForm } from '../text/encoding';
import { type Block, BlockBuilder } from './blocks';
import { type BlockRequest, type BlockResult, matchBlock } from './match-block';
import { compile, isPlain, type Query } from './query';

const inlineBlockSize = 200 * 1024;
/** Node keeps a longer string outside the heap, where it is freed late. */
const threadBlockSize = 512 * 1024;

/** Content that is ready to be searched. */
export interface Text {
  form: TextForm;
  chunks: AsyncIterable<Uint8Array>;
  /** Where the chunks start: at a line, by default the first. */
  start?: { offset: number; line: number };
  /** `stream`: it comes at another program's pace. `large`: it is worth the pool's threads. */
  kind: 'stream' | 'small' | 'large';
}

export interface BlockOptions {
  eachMatch: boolean;
  /** How many more hits are of use. */
  maxHits: () => number;
  threads?: number;
  /** With one, a regular expression runs on threads of its own, since only ending a thread can stop it. */
  signal?: AbortSignal;
}

/** Valid until the next is asked for. */
export interface SearchedBlock extends Block, Omit<BlockResult, 'buffers'> {
  /** The number of its first line. */
  line: number;
}

export async function* searchBlocks(
  text: Text,
  query: Query,
  options: BlockOptions,
): AsyncGenerator<SearchedBlock, void> {
  compile(query);
  const { form, kind } = text;
  const { eachMatch, signal } = options;
  const threads = kind === 'large' && !isPlain(query) ? (options.threads ?? defaultThreads()) : 1;
  const own = signal && !isPlain(query) ? new OwnThreads(threads, signal) : undefined;
  const match = async (request: BlockRequest): Promise<BlockResult> => {
    if (own) return own.run('matchBlock', request, [request.bytes.buffer]);
    return threads > 1 ? runJob('matchBlock', request, [request.bytes.buffer], threads) : matchBlock(request);
  };

  const blockSize = kind === 'stream' ? 1 : own || threads > 1 ? threadBlockSize : inlineBlockSize;
  const builder = new BlockBuilder(form, text.start?.offset ?? 0, blockSize);
  const pending: Promise<Omit<SearchedBlock, 'line'>>[] = [];
  let line = text.start?.line ?? 1;

  async function* submit(blocks: Iterable<Block>, depth: number): AsyncGenerator<SearchedBlock, void> {
    for (const { bytes, offset, piece } of blocks) {
      const { length } = bytes;
      const searched = match({ bytes, piece, query, form, eachMatch, maxHits: options.maxHits() }).then(
        ({ buffers, ...result }) => ({ ...result, bytes: Buffer.from(buffers[0], 0, length), offset, piece }),
      );
      // It is awaited in its turn, unless an earlier one fails first.
      searched.catch(() => undefined);
      pending.push(searched);
      if (piece) depth = Math.min(depth, 1);
    }
    for (const searched of pending.splice(0, pending.length - depth)) {
      const block = await searched;
      yield { ...block, line };
      line += block.lineEnds;
      builder.recycle(block);
    }
  }

  try {
    const depth = threads > 1 ? 3 * threads : Number(own !== undefined && kind !== 'stream');
    for await (const chunk of text.chunks) yield* submit(builder.push(chunk), depth);
    yield* submit(builder.finish(), 0);
  } finally {
    own?.close();
  }
}
