/**
 * Shortens a message without changing its CRC-32.
 *
 * WebAssembly has no carry-less multiplication, but x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the CRC's
 * polynomial, and squaring it seven times makes each power stand for a vector of 128 bits. So a vector can be
 * dropped from the front of the message if it is added to those 145, 183, 211 and 300 places on. That is four
 * XORs for 16 bytes, and it leaves 300 vectors for an ordinary CRC.
 */
import { FOLD_RESULT, FOLD_SCRATCH, FOLD_SCRATCH_END, FOLD_SPAN } from './layout';

/**
 * Folds the bytes from `start` to `end`, at least `FOLD_SPAN` of them, into `FOLD_RESULT`, and returns the
 * result's size. Its CRC from a register of zero equals the CRC of the bytes, continued from `crc`.
 */
export function fold(start: u32, end: u32, crc: u32): u32 {
  const oddBytes = (end - start) & 15;
  const kept = end - oddBytes - FOLD_SPAN;
  const first = FOLD_SCRATCH + FOLD_SPAN;

  // The scratch holds the vectors dropped last. The running CRC enters as a vector dropped before the first.
  memory.fill(FOLD_SCRATCH, 0, FOLD_SPAN);
  store<u32>(FOLD_SCRATCH, ~crc);
  while (start < kept) {
    const size = min(kept - start, FOLD_SCRATCH_END - first);
    addDropped(start, first, size);
    memory.copy(FOLD_SCRATCH, FOLD_SCRATCH + size, FOLD_SPAN);
    start += size;
  }
  memory.fill(first, 0, FOLD_SPAN);
  addDropped(kept, FOLD_RESULT, FOLD_SPAN);
  memory.copy(FOLD_RESULT + FOLD_SPAN, end - oddBytes, oddBytes);
  return FOLD_SPAN + oddBytes;
}

/** XORs the dropped vectors into the source's. It does two at a time, so it may write one past `size`. */
function addDropped(source: u32, target: u32, size: u32): void {
  for (let at: u32 = 0; at < size; at += 32) {
    v128.store(target + at, v128.xor(v128.load(source + at), dropped(at)));
    v128.store(target + at, v128.xor(v128.load(source + at, 16), dropped(at + 16)), 16);
  }
}

function dropped(at: u32): v128 {
  return v128.xor(
    v128.xor(v128.load(at, FOLD_SCRATCH), v128.load(at, FOLD_SCRATCH + 16 * 89)),
    v128.xor(v128.load(at, FOLD_SCRATCH + 16 * 117), v128.load(at, FOLD_SCRATCH + 16 * 155)),
  );
}
