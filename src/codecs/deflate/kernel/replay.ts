/** Makes content of the tokens that `guess-main.ts` describes. It copies as `hot-loop.ts` does. */
import { copy64 } from './hot-loop';
import { ALL_BYTES, INPUT, OUTPUT, REPEAT_PATTERNS, REPEAT_STEPS, WINDOW_SIZE } from './layout';
import { state } from './state';

/** The last token may start here. This is far from the end of the area, so that the output stays in the L2 cache. */
const OUTPUT_LIMIT: u32 = OUTPUT + WINDOW_SIZE + 256 * 1024;

/**
 * Plays the tokens at `INPUT` from the one at `first` up to `end`, or until the output is full, and returns the index of
 * the next. The inflater must have been reset with a whole window.
 */
export function replay(first: u32, end: u32): u32 {
  if (state.output >= OUTPUT_LIMIT) {
    memory.copy(OUTPUT, state.output - WINDOW_SIZE, WINDOW_SIZE);
    state.output = OUTPUT + WINDOW_SIZE;
  }
  let output = state.output;
  state.outputStart = output;
  let at = 4 * first;
  for (const last = 4 * end; at < last; at += 4) {
    if (output >= OUTPUT_LIMIT) break;
    const distance = <u32>load<u16>(at, INPUT);
    const value = <u32>load<u16>(at, INPUT + 2);
    let source = select(output - distance, ALL_BYTES + value, distance);
    let target = output;
    output += select(value, 1, distance);
    if (distance - 1 >= 15) {
      // Nothing hides the cost of the stores here, so the first copy is short.
      v128.store(target, v128.load(source));
      v128.store(target, v128.load(source, 16), 16);
      while (target + 32 < output) {
        inline.always(copy64(target + 32, source + 32));
        source += 64;
        target += 64;
      }
    } else {
      const repeated = v128.swizzle(v128.load(source), v128.load(distance << 4, REPEAT_PATTERNS));
      const step = <u32>load<u8>(distance, REPEAT_STEPS);
      do {
        v128.store(target, repeated);
        target += step;
      } while (target < output);
    }
  }
  state.output = output;
  return at >> 2;
}
