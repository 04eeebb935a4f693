/** Decodes bzip2 blocks on the pool's threads. They are found by their marks alone, in whichever stream they lie. */
import { ReadWindow } from '../../base/bytes/read-window';
import {
  type BlockInput,
  decodeBlock,
  type DecodedBlock,
  expandText,
  maxInputSize,
} from '../../codecs/bzip2/kernel';
import { hasSignOfUtf16, type LineRules } from '../../core/decode/line-rules';
import { type AheadSetup, type Plan, WorkAhead } from '../../core/decode/work-ahead';
import { runJob } from '../../platform/pool';
import { markAt, markBits, nextMark } from './marks';

/** Results are used in order, so a short queue leaves threads waiting for the slowest. */
const blocksPerThread = 4;
const maxTextSize = 900_000;

export function blocksAhead({ feed, threads, needs }: AheadSetup): WorkAhead<DecodedBlock> {
  const plan: Plan<DecodedBlock> = function* (first) {
    const window = new ReadWindow(feed, Math.floor(first / 8), false);
    for (let position = first; ;) {
      const offset = Math.floor(position / 8);
      const next = yield* nextMark(window, position + markBits, [offset, offset + maxInputSize]);
      if (next === undefined) return;
      if (markAt(window.bytes, position - 8 * window.start) === 'block') {
        const bytes = new Uint8Array(
          window.bytes.subarray(offset - window.start, Math.ceil(next / 8) - window.start),
        );
        const { content: wantsText, ...rules } = needs();
        const request = { bytes, firstBit: (position % 8) + markBits, wantsText, ...rules };
        const start = async (): Promise<DecodedBlock | undefined> =>
          (await runJob(bzip2BlockJob, request, [bytes.buffer], threads)).block;
        yield { type: 'task', position, memory: bytes.length + maxTextSize, start };
      }
      position = next;
    }
  };
  return new WorkAhead(plan, blocksPerThread * threads, ({ text }) => text.length > 0 || !needs().content);
}

export const bzip2BlockJob = {
  name: 'bzip2Block',
  run(input: BlockInput & LineRules): { block?: DecodedBlock; buffers: ArrayBuffer[] } {
    const { wantsText, watchesForUtf16 = false } = input;
    const block = decodeBlock({ ...input, wantsText: wantsText || watchesForUtf16 });
    if (!('crc' in block) || block.crc !== block.storedCrc) return { buffers: [] };
    if (watchesForUtf16 && !mayHoldUtf16(block.text)) block.text = new Uint8Array(0);
    return { block, buffers: [block.text.buffer] };
  },
};

function mayHoldUtf16(text: Uint8Array): boolean {
  for (const bytes of expandText(text)) if (hasSignOfUtf16(bytes)) return true;
  return false;
}
