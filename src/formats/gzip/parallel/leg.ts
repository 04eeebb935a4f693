/** A leg is a run of whole deflate blocks inside one member, of which only the sums and the last window are kept. */
import { countBytes, updateCrc } from '../../../codecs/checksums/byte-sums';
import type { RestartPoint, ResumeState, Steps } from '../../../core/decode/step';
import { combineCrc } from '../../../codecs/checksums/combine-crc';
import { maxHeldSize } from '../../../core/text/sections';
import { countLineEndsIn, type LineRules } from '../../../core/decode/line-rules';

/** A position between two blocks. */
export interface Edge {
  /** Counts from the start of the file. */
  bitOffset: number;
  contentOffset: number;
  /** The 32 KiB of content before it. */
  window: Uint8Array;
}

export interface Leg {
  end: Edge;
  /** The CRC-32 of this leg's content alone. */
  checksum: number;
  lineEnds: number;
}

export type BlockPoint = RestartPoint & { resume: ResumeState };

/** Sums the content of one leg after another. */
export class LegRecorder {
  readonly legs: Leg[] = [];

  private checksum = 0;
  private lineEnds = 0;

  constructor(private readonly rules: LineRules) {}

  /** Returns false if the pass has to see these bytes itself. */
  add(bytes: Uint8Array): boolean {
    const lineEnds = countLineEndsIn(bytes, this.rules);
    if (lineEnds === undefined) return false;
    this.checksum = updateCrc(bytes, this.checksum);
    this.lineEnds += lineEnds;
    return true;
  }

  endLeg(end: Edge): void {
    this.legs.push({ end, checksum: this.checksum, lineEnds: this.lineEnds });
    this.checksum = this.lineEnds = 0;
  }
}

/** Yields the leg's tally and the restart point at its end, and returns that point. */
export function* playLeg(leg: Leg, start: BlockPoint, { lineEnd }: LineRules): Steps<BlockPoint> {
  const { bitOffset, contentOffset, window } = leg.end;
  const size = contentOffset - start.contentOffset;

  // A checkpoint stores the start of a line that is under way, so the last bytes are given as they are.
  const last = window.subarray(window.length - Math.min(size, maxHeldSize));
  const lineEnds = lineEnd === undefined ? 0 : leg.lineEnds - countBytes(last, lineEnd);
  if (size > last.length) yield { type: 'tally', size: size - last.length, lineEnds };
  if (last.length > 0) yield { type: 'content', bytes: last };

  const resume = {
    ...start.resume,
    size: start.resume.size + size,
    checksum: combineCrc(start.resume.checksum, leg.checksum, size),
    skipBits: bitOffset % 8,
    history: window,
  };
  const point = { member: start.member, compressedOffset: Math.floor(bitOffset / 8), contentOffset, resume };
  yield { type: 'block', point };
  return point;
}
