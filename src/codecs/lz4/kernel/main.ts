/**
 * Decodes lz4 blocks, one a call. The caller lays out the memory, and leaves 64 bytes after the input and the output.
 *
 * We wrote it because no packaged decoder streams, or gives the content of a cut block; see docs/architecture.md.
 */
export { finishHash, resetHash, updateHash } from './xxh32';

// Why `decodeBlock` stopped. `../kernel.ts` has the names.
const DONE: u32 = 0;
const CUT: u32 = 1;
const TOO_FAR: u32 = 2;
const TOO_LONG: u32 = 3;

/** Where the content ends, also after an error, and where the input does. */
export let outputEnd: u32 = 0;
export let inputEnd: u32 = 0;

export function reserve(end: u32): bool {
  const pages = <i32>(end >> 16) + 1 - memory.size();
  return pages <= 0 || memory.grow(pages) >= 0;
}

/** @param oldest The first byte that a match may copy. */
export function decodeBlock(from: u32, end: u32, oldest: u32, to: u32, limit: u32): u32 {
  while (from < end) {
    const token = <u32>load<u8>(from++);
    let length = token >> 4;
    if (length == 15) {
      for (let more: u32 = 255; more == 255; length += more) {
        if (from == end) return stopAt(from, to, CUT);
        more = load<u8>(from++);
      }
    }
    const present = min(length, end - from);
    if (present > limit - to) return stopAt(from, to, TOO_LONG);
    v128.store(to, v128.load(from));
    for (let at: u32 = 16; at < present; at += 16) v128.store(to + at, v128.load(from + at));
    from += present;
    to += present;
    // A block ends with literals.
    if (from + 2 > end) return stopAt(end, to, from == end && present == length ? DONE : CUT);

    const offset = <u32>load<u16>(from);
    from += 2;
    length = 4 + (token & 15);
    if (length == 19) {
      for (let more: u32 = 255; more == 255; length += more) {
        if (from == end) return stopAt(from, to, CUT);
        more = load<u8>(from++);
      }
    }
    if (offset - 1 >= to - oldest) return stopAt(from, to, TOO_FAR);
    if (length > limit - to) return stopAt(from, to, TOO_LONG);
    const source = to - offset;
    if (offset >= 16) {
      v128.store(to, v128.load(source));
      v128.store(to, v128.load(source, 16), 16);
      for (let at: u32 = 32; at < length; at += 16) v128.store(to + at, v128.load(source + at));
    } else if (offset == 1) {
      const run = v128.load8_splat(source);
      for (let at: u32 = 0; at < length; at += 16) v128.store(to + at, run);
    } else {
      for (let at: u32 = 0; at < length; at++) store<u8>(to + at, load<u8>(source + at));
    }
    to += length;
  }
  return stopAt(from, to, CUT);
}

function stopAt(from: u32, to: u32, stop: u32): u32 {
  inputEnd = from;
  outputEnd = to;
  return stop;
}
