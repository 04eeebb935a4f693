/** Decodes a piece in the ordinary way, from an edge whose window is known. */
import { asBuffer } from '../../../base/bytes/byte-source';
import { createInflater } from '../../../codecs/deflate/engine';
import { canBeGuessed } from '../../../codecs/deflate/guess-blocks';
import { maxOutputSize } from '../../../codecs/deflate/inflater';
import type { LineRules } from '../../../core/decode/line-rules';
import { findZeroRun } from '../../../core/decode/zero-runs';
import { findCandidate } from '../read/candidate';
import { type Edge, type Leg, LegRecorder } from './leg';

/** A piece that expands to more than this is given up, since no other work has a turn while it is decoded. */
export const maxPieceContent = 64 * 1024 * 1024;

/** The compressed bytes from `offset` to `end`, and some more in which their last block can end. */
export interface PieceBytes {
  input: Uint8Array<ArrayBuffer>;
  offset: number;
  end: number;
}

/** An index wants a checkpoint at the first edge from the content offset `dueAt`, and the next `spacing` after that. */
export interface Schedule {
  dueAt: number;
  spacing: number;
}

/** The index of the first bytes that may be a header or a hole. Only the serial decoder can judge those. */
export function findDoubt(input: Uint8Array, from: number): number {
  const bytes = asBuffer(input);
  return findZeroRun(bytes, from, findCandidate(bytes, from, false), false);
}

/** Gives a leg up to each checkpoint, and one up to where the next piece starts. It stops at anything unusual. */
export function decodePiece(piece: PieceBytes, start: Edge, schedule: Schedule, rules: LineRules): Leg[] {
  const { input, offset } = piece;
  const end = piece.end - offset;
  let position = Math.floor(start.bitOffset / 8) - offset;
  const limit = findDoubt(input, position);
  if (limit <= end) return [];

  const recorder = new LegRecorder(rules);
  const inflater = createInflater();
  let { contentOffset } = start;
  let { dueAt } = schedule;
  try {
    inflater.reset(start.window, start.bitOffset % 8);
    while (contentOffset - start.contentOffset < maxPieceContent) {
      // Stopping at every block is slow where blocks are tiny, so the inflater runs to just before a leg can end.
      const room = dueAt - 1 - contentOffset;
      const stop =
        room > 0 && position < end - 1
          ? inflater.inflate(input, position, end - 1, Math.min(room, maxOutputSize), false)
          : inflater.inflate(input, position, limit, maxOutputSize, true);
      position = inflater.position;
      contentOffset += inflater.output.length;
      if (stop === 'error' || stop === 'end' || (stop === 'input' && position === limit)) break;
      if (!recorder.add(inflater.output)) break;
      if (stop !== 'block') continue;

      const bit = 8 * position - inflater.unusedBits;
      const isLast = bit >= 8 * end && (canBeGuessed(input, bit) || position > (end + input.length) / 2);
      if (!isLast && contentOffset < dueAt) continue;
      recorder.endLeg({ bitOffset: 8 * offset + bit, contentOffset, window: inflater.window() });
      if (isLast) break;
      dueAt = contentOffset + schedule.spacing;
    }
    return recorder.legs;
  } finally {
    inflater.release();
  }
}
