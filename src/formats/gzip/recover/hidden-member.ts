/**
 * A writer that dies inside a stored block leaves a declared length that covers whatever is appended next.
 * Readers have to take that for content, since a cut tarball of gzip files looks just the same. Recovery can
 * tell the two apart: only after a crash do intact members run without a gap up to where the outer one fails.
 */
import type { HeldBlock } from '../../../base/bytes/held-block';
import type { TaskOptions } from '../../../base/options';
import type { Event } from '../../../core/decode/step';
import type { MemberStream } from '../../../core/read/member-stream';
import { findCandidate } from '../read/candidate';

/** A stored block is at most 64 KiB, but what is read after it can go on for a while before it fails. */
const searchSize = 1024 * 1024;
const maxTries = 64;

/** The offset of a member inside the one that starts at `start` and fails at `failure`. */
export async function findHiddenMember(
  stream: MemberStream,
  held: HeldBlock,
  { start, failure }: { start: number; failure: number },
  { signal }: TaskOptions,
): Promise<number | undefined> {
  const from = Math.max(start + 1, failure - searchSize);
  const bytes = await held.readAll(from, Math.max(from, failure));
  const candidates: number[] = [];
  for (let at = findCandidate(bytes, 0, true); at < bytes.length; at = findCandidate(bytes, at + 1, true))
    candidates.push(from + at);

  let checked = 0;
  let tries = 0;
  for (const candidate of candidates) {
    if (candidate <= checked) continue;
    if (++tries > maxTries) break;
    checked = await endOfIntactRun(stream, candidate, failure, signal);
    if (checked >= failure) return candidate;
  }
  return undefined;
}

async function endOfIntactRun(
  stream: MemberStream,
  compressedOffset: number,
  enough: number,
  signal: AbortSignal | undefined,
): Promise<number> {
  let end = compressedOffset;
  const take = (event: Event): boolean => {
    if (event.type === 'member-end') end = event.facts.offset + event.facts.compressedSize;
    return event.type === 'problem' || end >= enough;
  };
  await stream.startPass({ start: { member: 1, compressedOffset, contentOffset: 0 } }).run(take, { signal });
  return end;
}
