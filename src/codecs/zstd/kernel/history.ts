/**
 * The window, as a ring that wraps only between blocks, so that a block's content is in one piece. A match that
 * reaches before the ring's start goes on in the older part: the dictionary at first, and later the ring's own end.
 */
import { BLOCK_SIZE, SLACK } from './layout';

export let ringStart: u32 = 0;
/** Where the next block goes. */
export let output: u32 = 0;

export let olderEnd: u32 = 0;
export let hasWrapped = false;

let ringEnd: u32 = 0;
let windowSize: u32 = 0;
let olderSize: u32 = 0;

/** The ring starts after the dictionary's content. Returns false if there is no memory for it. */
export function resetHistory(dictionaryStart: u32, dictionaryEnd: u32, window: u32): bool {
  olderEnd = dictionaryEnd;
  olderSize = dictionaryEnd - dictionaryStart;
  hasWrapped = false;
  windowSize = window;
  output = ringStart = (dictionaryEnd + SLACK) & ~15;
  // With two blocks to spare, a new block never overwrites what it may still copy.
  ringEnd = ringStart + window + 2 * (BLOCK_SIZE + SLACK);
  return reserve(ringEnd + SLACK);
}

/** How much of the older part a match can still reach, once the ring has wrapped. */
export function olderReach(): u32 {
  return windowSize - min(windowSize, output - ringStart);
}

/** Turns a ring that was just reset into one that has wrapped and taken `newerSize` bytes since. The caller fills it. */
export function resumeHistory(newerSize: u32): void {
  hasWrapped = true;
  output = ringStart + newerSize;
  olderEnd = ringEnd;
  olderSize = olderReach();
}

export function reserve(end: u32): bool {
  const pages = <i32>((end >> 16) + 1) - memory.size();
  return pages <= 0 || memory.grow(pages) >= 0;
}

/** Returns where the next block goes. */
export function startBlock(): u32 {
  if (output + BLOCK_SIZE > ringEnd) {
    olderEnd = output;
    olderSize = output - ringStart;
    hasWrapped = true;
    output = ringStart;
  }
  return output;
}

export function endBlock(size: u32): void {
  output += size;
}

/** Copies a match that starts in the older part. Returns false if the match reaches beyond that part. */
export function copyOlderMatch(to: u32, offset: u32, length: u32): bool {
  const back = offset - (to - ringStart);
  if (offset == 0 || back > olderSize || (hasWrapped && offset > windowSize)) return false;
  const older = min(back, length);
  for (let done: u32 = 0; done < older; done += 16) v128.store(to + done, v128.load(olderEnd - back + done));
  for (let done = older; done < length; done++) store<u8>(to + done, load<u8>(to + done - offset));
  return true;
}
