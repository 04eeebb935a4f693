/**
 * What a decoder of a member stream yields. A decoder is a plain generator: it reads as straight-line code,
 * yet a million tiny members cost no promises, because it waits only when it runs out of input.
 */
import type { ReadWindow } from '../../base/bytes/read-window';
import type { Header } from '../../base/header';
import type { MemberStatus, Problem } from '../../base/problem';
import type { Inflater } from '../../codecs/deflate/inflater';

/** A position where decoding can start: the first byte of a member, or a block inside one. */
export interface RestartPoint {
  /** The member's number. */
  member: number;
  compressedOffset: number;
  contentOffset: number;
  resume?: ResumeState;
}

/** The state that a decoder needs to resume a member at one of its blocks, and still check its trailer. */
export interface ResumeState extends Pick<MemberFacts, 'offset' | 'size' | 'checksum' | 'status'> {
  /** How many bits of the byte at `compressedOffset` belong to the block before, in the format's order. */
  skipBits: number;
  /** Any other state, in bytes that only the format reads. For deflate, it is the last 32 KiB of content. */
  history: Uint8Array;
}

/** Tells a decoder at these offsets whether to report the next block as a restart point. */
export type WantsBlock = (contentOffset: number, compressedOffset: number) => boolean;

/** What is known of a member once it has been read to its end. */
export interface MemberFacts {
  /** Counts from 1. */
  number: number;
  /** Where its header starts in the compressed file. */
  offset: number;
  /** Includes the header and the trailer. A damaged member extends to the next one. */
  compressedSize: number;
  /** Where its content starts in the joined content. */
  contentOffset: number;
  /** Counted while decoding, never taken from the trailer. */
  size: number;
  /** Computed from the content, such as a CRC-32, an Adler-32, or the low half of a zstd frame's XXH64. */
  checksum: number;
  /** What the trailer states, or null without a whole one. Its size, as in gzip, is modulo 2^32. */
  trailer: { checksum: number; size: number | null } | null;
  status: MemberStatus;
}

export type Step =
  /** The decoder cannot go on until this has been called and has resolved. */
  | { type: 'wait'; until: () => Promise<void> }
  /** The decoder has worked without giving content. This lets the pass give other work a turn. */
  | { type: 'busy' }
  /** `header` works until the next member starts, and gives null for a header that is cut or illegal. */
  | { type: 'member'; start: RestartPoint; header: () => Header | null }
  /** The bytes are valid until the next step. */
  | { type: 'content'; bytes: Uint8Array }
  /** Stands in for content that another thread has decoded and checked, when the caller does not need it. */
  | { type: 'tally'; size: number; lineEnds: number }
  | { type: 'block'; point: RestartPoint }
  /** With `wantsEdges`: a deflate block starts, or the last one ends, `bitCount` bits into this byte. */
  | { type: 'edge'; offset: number; bitCount: number; isEnd: boolean }
  | { type: 'problem'; problem: Problem }
  | { type: 'member-end'; facts: MemberFacts }
  /** Zeros follow the last member. */
  | { type: 'padding'; length: number };

export type Steps<Result = void> = Generator<Step, Result, undefined>;

export type Event = Exclude<Step, { type: 'wait' | 'busy' }>;

export interface Decoder {
  /** How far the decoder has read in the compressed file. */
  readonly compressedOffset: number;
  steps(): Steps;
}

export const fileStart: RestartPoint = { member: 1, compressedOffset: 0, contentOffset: 0 };

/** The bit at which an inflater has stopped between blocks, with `position` as its next compressed offset. */
export function edgeOf(inflater: Inflater, position: number): { offset: number; bitCount: number } {
  const bitCount = (8 - inflater.unusedBits) % 8;
  return { offset: position - Math.sign(bitCount), bitCount };
}

type OpenMember = Omit<MemberFacts, 'compressedSize' | 'trailer'>;

export function restartPointIn(
  { number, contentOffset, offset, size, checksum, status }: OpenMember,
  compressedOffset: number,
  history: Uint8Array,
  skipBits: number,
): RestartPoint {
  const resume = { offset, size, checksum, status, skipBits, history };
  return { member: number, compressedOffset, contentOffset: contentOffset + size, resume };
}

export function restartPointAtBlock(member: OpenMember, inflater: Inflater, position: number): RestartPoint {
  const { offset, bitCount } = edgeOf(inflater, position);
  return restartPointIn(member, offset, inflater.window(), bitCount);
}

export function newMember(number: number, offset: number, contentOffset: number): MemberFacts {
  return {
    number,
    offset,
    compressedSize: 0,
    contentOffset,
    size: 0,
    checksum: 0,
    trailer: null,
    status: 'ok',
  };
}

export function loadMore(window: ReadWindow, keepFrom: number): Step {
  return { type: 'wait', until: () => window.load(keepFrom) };
}

/** Lets a decoder, which is a plain generator, wait for a promise. */
export function* waitFor<T>(work: () => Promise<T>): Steps<T> {
  let result!: T;
  const until = async (): Promise<void> => {
    result = await work();
  };
  yield { type: 'wait', until };
  return result;
}
