/** The two jobs that a thread does for a piece: one before the window at its start is known, and one after. */
import { createInflater } from '../../../codecs/deflate/engine';
import { type BlockEnd, guessBlocks, type GuessedBlocks } from '../../../codecs/deflate/guess-blocks';
import { WasmInflater } from '../../../codecs/deflate/wasm-inflater';
import type { LineRules } from '../../../core/decode/line-rules';
import { findDoubt, maxPieceContent, type PieceBytes } from './decode-piece';
import { type Edge, type Leg, LegRecorder } from './leg';

interface GuessRequest extends PieceBytes {
  /** Where the tokens and the last window go. They share one buffer. */
  tokens: Uint32Array<ArrayBuffer>;
  window: Uint16Array<ArrayBuffer>;
}

interface ReplayRequest {
  tokens: Uint32Array<ArrayBuffer>;
  /** The compressed offset of the piece. */
  offset: number;
  start: Edge;
  /** The blocks at which legs end. */
  ends: BlockEnd[];
  rules: LineRules;
}

export const guessPieceJob = { name: 'guessPiece', run: guessPiece };
export const replayPieceJob = { name: 'replayPiece', run: replayPiece };

function guessPiece(request: GuessRequest): { blocks: GuessedBlocks | undefined; buffers: ArrayBuffer[] } {
  const { input, tokens, offset, end } = request;
  const limits = { end: end - offset, maxSize: maxPieceContent };
  const blocks = guessBlocks(input.subarray(0, findDoubt(input, 0)), request, limits);
  return { blocks, buffers: [input.buffer, tokens.buffer] };
}

function replayPiece(request: ReplayRequest): { legs: Leg[]; buffers: ArrayBuffer[] } {
  const inflater = createInflater();
  try {
    const legs = inflater instanceof WasmInflater ? replayLegs(request, inflater) : [];
    return { legs, buffers: [request.tokens.buffer] };
  } finally {
    inflater.release();
  }
}

function replayLegs({ tokens, offset, start, ends, rules }: ReplayRequest, inflater: WasmInflater): Leg[] {
  const recorder = new LegRecorder(rules);
  inflater.reset(start.window);
  let played = 0;
  for (const { bitOffset, tokenCount, size } of ends) {
    for (const bytes of inflater.replay(tokens.subarray(played, tokenCount))) {
      if (!recorder.add(bytes)) return recorder.legs;
    }
    played = tokenCount;
    recorder.endLeg({
      bitOffset: 8 * offset + bitOffset,
      contentOffset: start.contentOffset + size,
      window: inflater.window(),
    });
  }
  return recorder.legs;
}
