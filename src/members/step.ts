/**
 * What a decoder of a member stream yields. A decoder is a plain generator: it reads as straight-line code,
 * yet a million tiny members cost no promises, because it waits only when it runs out of input.
 */
import type { Header } from '../gzip/header';
import type { MemberStatus, Problem } from '../problem';

/** The first byte of a member. Decoding can start here with no other state. */
export interface MemberStart {
  /** The member's number. */
  member: number;
  compressedOffset: number;
  contentOffset: number;
}

/** What is known of a member once it has been read to its end. */
export interface MemberFacts {
  /** Counts from 1. */
  number: number;
  /** Where its header starts in the compressed file. */
  offset: number;
  /** With header and trailer. A damaged member reaches to the next one. */
  compressedSize: number;
  /** Where its content starts in the joined content. */
  contentOffset: number;
  /** Counted while decoding, never taken from the trailer. */
  size: number;
  /** Computed from the content. */
  crc32: number;
  /** What the trailer states, its size modulo 2^32. Null when there is no whole trailer. */
  trailer: { crc32: number; size: number } | null;
  status: MemberStatus;
}

export type Step =
  /** The decoder cannot go on until this has been called and has resolved. */
  | { type: 'wait'; until: () => Promise<void> }
  /** Some work was done that gave nothing: a chance to let other work run. */
  | { type: 'busy' }
  /** `header` works until the next member starts, and gives null for a header that is cut or illegal. */
  | { type: 'member'; start: MemberStart; header: () => Header | null }
  /** Valid until the next step. */
  | { type: 'content'; bytes: Uint8Array }
  | { type: 'problem'; problem: Problem }
  | { type: 'member-end'; facts: MemberFacts }
  /** Zeros after the last member. */
  | { type: 'padding'; length: number };

export type Steps<Result = void> = Generator<Step, Result, undefined>;

export type Event = Exclude<Step, { type: 'wait' | 'busy' }>;

export interface Decoder {
  /** How far it has come in the compressed file. */
  readonly compressedOffset: number;
  steps(): Steps;
}

export const fileStart: MemberStart = { member: 1, compressedOffset: 0, contentOffset: 0 };
