/** The bit reader of every step outside the hot loop. It never reads past the input's end. */
import { INPUT } from './layout';
import { state } from './state';

/** Buffers at least 56 bits, or all of the input. */
export function fill(): void {
  const count = min((63 - state.bitCount) >> 3, state.inputEnd - state.input);
  state.bits |= lowBits(load<u64>(state.input), count << 3) << state.bitCount;
  state.input += count;
  state.bitCount += count << 3;
}

/** Whether `count` bits, 56 at most, are available. If not, all of the input is now in the bit buffer. */
export function has(count: u32): bool {
  if (state.bitCount < count) fill();
  return state.bitCount >= count;
}

export function take(count: u32): u32 {
  const value = lowBits(state.bits, count);
  state.bits >>= count;
  state.bitCount -= count;
  return <u32>value;
}

/** Returns whole buffered bytes to this call's input. Older bits have been used by the first step. */
export function unread(): void {
  const count = min(state.bitCount >> 3, state.input - INPUT);
  state.input -= count;
  state.bitCount -= count << 3;
  state.bits = lowBits(state.bits, state.bitCount);
}

export function lowBits(bits: u64, count: u64): u64 {
  return bits & (((<u64>1) << count) - 1);
}
