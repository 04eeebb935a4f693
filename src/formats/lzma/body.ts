/** What the readers of LZMA and LZMA2 data share, in whichever format that data stands. */
import type { ReadWindow } from '../../base/bytes/read-window';
import { formatSize } from '../../base/display';
import { type LzmaKernel, maxDictionarySize } from '../../codecs/lzma/kernel';
import * as faults from '../../core/decode/faults';
import type { Gap } from '../../core/decode/member-decoder';
import type { Step } from '../../core/decode/step';
import { holeFault } from '../../core/decode/zero-runs';

/** A restart point holds the dictionary, so there is none where that has more than this. */
export const maxSavedSize = 32 * 1024 * 1024;

/**
 * Zeros are valid data for a range decoder, which turns them into text that was never written. An encoder would write this
 * many only for thousands of zero bytes that it stores without a match, which none does.
 */
const hole = Buffer.alloc(64);

/** Compressed data that is being read, and the one who reads it. */
export interface Body {
  readonly window: ReadWindow;
  readonly kernel: LzmaKernel;
  /** The next compressed offset. The reader moves it. */
  position: number;
  /** Takes bytes that are valid until the next step, and gives the step to yield for them. */
  content(bytes: Uint8Array): Step;
  /** Is told that decoding can start again here, from the state that `save` gives. It may give a step for that. */
  edge(save: () => BodyState): Step | undefined;
}

/** The parts are valid until the next step. */
export interface BodyState {
  fields: unknown;
  parts: Uint8Array[];
}

/** Why a body ends badly. Without a cause it was cut, and with `isHole`, by zeros. */
export interface Failure {
  offset: number;
  cause?: string;
  isHole?: boolean;
  /** Where the next chunk of LZMA2 should start, if only the data of one is corrupt. */
  nextChunk?: number;
}

/** The index of the zeros that a crash or an unfinished download has left in range-coded bytes, or -1. */
export function findHole(bytes: Buffer): number {
  return bytes.indexOf(hole);
}

/** Words a failure, once it is known where reading goes on. */
export function faultOf(
  label: string,
  { offset, cause, isHole }: Failure,
  next: Pick<Gap, 'end' | 'foundMember'>,
): faults.Fault {
  const { end, foundMember } = next;
  if (cause !== undefined)
    return { ...faults.badData(label, offset, cause), length: Math.max(end - offset, 0) };
  if (isHole) return holeFault(label, { start: offset, end, follower: foundMember ? 'data' : 'end' });
  return faults.truncated(label, end, !foundMember);
}

/** No match reaches further back than there is content, so a stated size can make a large dictionary harmless. */
export function reachOf(dictionarySize: number, contentSize: number | null): number {
  return Math.min(dictionarySize, contentSize ?? Infinity);
}

/** Says why a dictionary is refused, if it is. */
export function dictionaryRefusal(dictionarySize: number, contentSize: number | null): string | undefined {
  if (reachOf(dictionarySize, contentSize) <= maxDictionarySize) return undefined;
  return `its dictionary of ${formatSize(dictionarySize)} is larger than the limit of ${formatSize(maxDictionarySize)}`;
}
