/** Decodes xz blocks on other threads. A block takes long, so the calling thread decodes its share in slices as usual. */
import { asBuffer, readBytes } from '../../base/bytes/byte-source';
import { ReadWindow } from '../../base/bytes/read-window';
import { countLineEndsIn, type LineRules } from '../../core/decode/line-rules';
import { type AheadSetup, aheadMemory, type Plan, type Task, WorkAhead } from '../../core/decode/work-ahead';
import { tailZone } from '../../core/seek/seek-index';
import { runJobElsewhere } from '../../platform/pool';
import { maxBlockHeaderSize, parseBlockHeader } from './block-header';
import { type Block, type BlockEnd, BlockReader } from './block-reader';
import { bytesAt, measureBlock, readIndex } from './skim';
import { edgeSize, isStreamHeader } from './stream';

/** Each thread holds a dictionary, so blocks with a larger one are left to the decoder. It is that of `xz -9`. */
const maxDictionarySize = 64 * 1024 * 1024;
/** A thread's restart points are this far apart at least. */
const minPointSpacing = 8 * 1024 * 1024;
/** A smaller block is decoded in the time that it takes to send it. */
const minContentSize = 32 * 1024;

interface Request {
  block: Block;
  input: Uint8Array<ArrayBuffer>;
  /** Set if the content is wanted. */
  contentSize: number | undefined;
  rules: LineRules;
  /** Set if restart points are wanted. It is the offset from which one more is, so that the index reaches the file's end. */
  tailOffset: number | undefined;
}

/** A block's content up to a compressed position, and the state there if that is a restart point. */
export interface Piece {
  size: number;
  lineEnds: number;
  position: number;
  state?: Uint8Array;
}

export interface DecodedBlock {
  checkType: number;
  pieces: Piece[];
  content: Uint8Array | undefined;
  end: BlockEnd;
}

export function blocksAhead(
  setup: AheadSetup,
  here: () => { checkType: number; contentOffset: number },
): WorkAhead<DecodedBlock> {
  const { feed, threads, contentEnd, isIndexing } = setup;
  const tailOffset = isIndexing ? (feed.size ?? 0) - tailZone : undefined;
  const plan: Plan<DecodedBlock> = function* (offset) {
    let { checkType, contentOffset } = here();
    let window = new ReadWindow(feed, offset, false);
    for (let count = 0; contentOffset < contentEnd; count++) {
      if (offset > window.end) window = new ReadWindow(feed, offset, false);
      const bytes = yield* bytesAt(window, offset, maxBlockHeaderSize);
      if (bytes[0] === 0) {
        // Streams that were joined may have one block each.
        const index = yield* readIndex(window, offset, Infinity);
        const next =
          typeof index === 'number' ? undefined : yield* bytesAt(window, index.end + edgeSize, edgeSize);
        if (typeof index === 'number' || !next || !isStreamHeader(next, 0)) return;
        [checkType, offset] = [next[7], index.end + 2 * edgeSize];
        count--;
        continue;
      }
      const header = parseBlockHeader(bytes, 0);
      if (!header || header.refusal) return;
      const block = { offset, header, checkType };
      const measured = yield* measureBlock(window, block);
      if (!measured) return;
      const { end, contentSize } = measured;
      const { content, ...rules } = setup.needs();
      const memory = end - offset + (content ? contentSize : 0);
      const isWorthIt =
        contentSize >= minContentSize &&
        Math.min(header.dictionarySize, header.contentSize ?? Infinity) <= maxDictionarySize;
      const start = async (): Promise<DecodedBlock | undefined> => {
        const input = (await readBytes(feed, block.offset, end - block.offset)) as Buffer<ArrayBuffer>;
        const request = {
          block,
          input,
          contentSize: content ? contentSize : undefined,
          rules,
          tailOffset,
        };
        return (await runJobElsewhere(xzBlockJob, request, [input.buffer], threads)).decoded;
      };
      const task: Task<DecodedBlock> = { type: 'task', position: offset, memory: 0 };
      yield count % threads > 0 && isWorthIt && memory <= aheadMemory ? { ...task, memory, start } : task;
      offset = end;
      contentOffset += contentSize;
    }
  };
  return new WorkAhead(plan, 2 * threads, ({ content }) => content !== undefined || !setup.needs().content);
}

function decodeBlock(request: Request): { decoded?: DecodedBlock; buffers: ArrayBuffer[] } {
  const { block, input, contentSize, rules, tailOffset } = request;
  const content = contentSize === undefined ? undefined : Buffer.allocUnsafeSlow(contentSize);
  const spacing = Math.max(
    minPointSpacing,
    Math.min(block.header.dictionarySize, block.header.contentSize ?? Infinity),
  );
  const pieces: Piece[] = [];
  let piece: Piece = { size: 0, lineEnds: 0, position: 0 };
  let size = 0;
  let isCountable = true as boolean;
  const reader = new BlockReader(ReadWindow.holding(asBuffer(input), block.offset), block, {
    content(bytes) {
      content?.set(bytes, size);
      size += bytes.length;
      piece.size += bytes.length;
      const lineEnds = countLineEndsIn(bytes, rules);
      isCountable &&= lineEnds !== undefined;
      piece.lineEnds += lineEnds ?? 0;
      return { type: 'busy' };
    },
    edge(position, save) {
      if (tailOffset === undefined) return undefined;
      if (piece.size < spacing && (position < tailOffset || piece.position >= tailOffset)) return undefined;
      pieces.push({ ...piece, position, state: save() });
      piece = { size: 0, lineEnds: 0, position };
      return undefined;
    },
  });
  const steps = reader.read();
  let step = steps.next();
  for (; !step.done; step = steps.next()) if (!isCountable) return { buffers: [] };
  const end = step.value;
  if (!('end' in end) || end.mismatch) return { buffers: [] };
  pieces.push({ ...piece, position: end.end });
  return {
    decoded: { checkType: block.checkType, pieces, content, end },
    buffers: content ? [content.buffer] : [],
  };
}

export const xzBlockJob = { name: 'xzBlock', run: decodeBlock };
