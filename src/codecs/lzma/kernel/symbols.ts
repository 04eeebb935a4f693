/**
 * The loop over LZMA's symbols. The range decoder is written out at each use, since only locals stay in registers and a
 * function cannot change its caller's. The bits of a tree are hard to predict, so they are decoded without a branch,
 * and the probabilities of both next nodes are loaded before the bit is known.
 *
 * A symbol is decoded whole before its content is written. One that needed bytes past the input's end is dropped.
 */
import { dictionarySize, endStep, filled, output, ringStart, shift } from './dictionary';
import * as layout from './layout';

const TOP: u32 = 1 << 24;
/** The states from here on follow a match or a repeat. */
const AFTER_MATCH: u32 = 7;

/** How many bytes of the input the last call took. */
export let consumed: u32 = 0;

/**
 * Decodes at least one symbol, and returns why it stopped.
 * @param pauseSize It stops once it has taken more of the input than this.
 * @param room How much content there may still be.
 */
export function decode(inputSize: u32, pauseSize: u32, room: u32): u32 {
  const start = output;
  const inputEnd = layout.INPUT + inputSize;
  const pauseAt = layout.INPUT + pauseSize;
  const stopAt = start + min(room, layout.STEP);
  const end = start + min(room, 2 * layout.STEP);
  const origin = start - filled;
  const maxDistance = dictionarySize;
  const front = ringStart;
  const contextBits = load<u32>(layout.LITERAL_CONTEXT_BITS);
  const literalMask = load<u32>(layout.LITERAL_POSITION_MASK);
  const positionMask = load<u32>(layout.POSITION_MASK);
  let range = load<u32>(layout.RANGE);
  let code = load<u32>(layout.CODE);
  let state = load<u32>(layout.RECENT_KINDS);
  let distance = load<u32>(layout.DISTANCES);
  let input = layout.INPUT;
  let to = start;
  let stop = layout.PAUSED;
  let bound: u32;
  let node: u32;
  let probability: u32;

  do {
    const context = 2 * ((state << 4) + (to & positionMask));
    if (range < TOP) {
      range <<= 8;
      code = (code << 8) | load<u8>(input++);
    }
    bound = (range >> 11) * load<u16>(layout.IS_MATCH + context);
    if (code < bound) {
      // A literal. After a match, its bits are judged by those of the byte that the match would have gone on with.
      range = bound;
      inline.always(sawZero(layout.IS_MATCH + context));
      const coder = ((to & literalMask) << contextBits) + ((<u32>load<u8>(to - 1)) >> (8 - contextBits));
      const literals = layout.LITERALS + coder * layout.LITERAL_CODER_SIZE;
      node = 1;
      if (state < AFTER_MATCH) {
        probability = load<u16>(literals, 2);
        do {
          const ifZero = <u32>load<u16>(literals + 4 * node);
          const ifOne = <u32>load<u16>(literals + 4 * node, 2);
          if (range < TOP) {
            range <<= 8;
            code = (code << 8) | load<u8>(input++);
          }
          bound = (range >> 11) * probability;
          const isOne = code >= bound;
          range = select(range - bound, bound, isOne);
          code = min(code, code - bound);
          store<u16>(literals + 2 * node, inline.always(adapted(probability, isOne)));
          node = 2 * node + <u32>isOne;
          probability = select(ifOne, ifZero, isOne);
        } while (node < 256);
        state = max<i32>(state - 3, 0);
      } else {
        let expected = <u32>load<u8>(inline.always(behind(to, distance, front)));
        // It is 256 for as long as the bits have been the expected ones, and then 0.
        let agrees: u32 = 256;
        do {
          expected <<= 1;
          const bit = expected & agrees;
          if (range < TOP) {
            range <<= 8;
            code = (code << 8) | load<u8>(input++);
          }
          const at = literals + 2 * (agrees + bit + node);
          probability = load<u16>(at);
          bound = (range >> 11) * probability;
          const isOne = code >= bound;
          range = select(range - bound, bound, isOne);
          code = min(code, code - bound);
          store<u16>(at, inline.always(adapted(probability, isOne)));
          node = 2 * node + <u32>isOne;
          agrees = select(bit, agrees ^ bit, isOne);
        } while (node < 256);
        state -= select<u32>(3, 6, state < 10);
      }
      if (input > inputEnd || to == end) {
        stop = input > inputEnd ? layout.CUT : layout.TOO_LONG;
        break;
      }
      store<u8>(to++, node);
      continue;
    }
    range -= bound;
    code -= bound;
    inline.always(sawOne(layout.IS_MATCH + context));

    let lengths = layout.MATCH_LENGTHS;
    let length: u32 = 1;
    if (range < TOP) {
      range <<= 8;
      code = (code << 8) | load<u8>(input++);
    }
    bound = (range >> 11) * load<u16>(layout.IS_REPEAT + 2 * state);
    if (code < bound) {
      // A match, whose distance follows its length.
      range = bound;
      inline.always(sawZero(layout.IS_REPEAT + 2 * state));
      store<u64>(layout.DISTANCES + 8, load<u64>(layout.DISTANCES + 4));
      store<u32>(layout.DISTANCES + 4, distance);
      state = select<u32>(7, 10, state < AFTER_MATCH);
    } else {
      // A repeat of one of the latest four distances, which moves to the front.
      range -= bound;
      code -= bound;
      inline.always(sawOne(layout.IS_REPEAT + 2 * state));
      lengths = layout.REPEAT_LENGTHS;
      let age: u32 = 0;
      do {
        const at = layout.IS_OLDER + 6 * state + 2 * age;
        if (range < TOP) {
          range <<= 8;
          code = (code << 8) | load<u8>(input++);
        }
        bound = (range >> 11) * load<u16>(at);
        if (code < bound) {
          range = bound;
          inline.always(sawZero(at));
          break;
        }
        range -= bound;
        code -= bound;
        inline.always(sawOne(at));
        const older = load<u32>(layout.DISTANCES + 4 * ++age);
        store<u32>(layout.DISTANCES + 4 * age, distance);
        distance = older;
      } while (age < 3);
      if (age == 0) {
        if (range < TOP) {
          range <<= 8;
          code = (code << 8) | load<u8>(input++);
        }
        bound = (range >> 11) * load<u16>(layout.IS_LONG_REPEAT + context);
        if (code < bound) {
          range = bound;
          inline.always(sawZero(layout.IS_LONG_REPEAT + context));
          lengths = 0;
        } else {
          range -= bound;
          code -= bound;
          inline.always(sawOne(layout.IS_LONG_REPEAT + context));
        }
      }
      state = state < AFTER_MATCH ? select<u32>(8, 9, lengths != 0) : 11;
    }

    if (lengths != 0) {
      // Up to two choices pick one of three trees: for 2 to 9 bytes, for 10 to 17, and for 18 to 273.
      let choice: u32 = 0;
      do {
        if (range < TOP) {
          range <<= 8;
          code = (code << 8) | load<u8>(input++);
        }
        bound = (range >> 11) * load<u16>(lengths + 2 * choice);
        if (code < bound) {
          range = bound;
          inline.always(sawZero(lengths + 2 * choice));
          break;
        }
        range -= bound;
        code -= bound;
        inline.always(sawOne(lengths + 2 * choice));
      } while (++choice < 2);
      const leaves = select<u32>(256, 8, choice == 2);
      const tree =
        lengths + layout.SHORT_LENGTHS + 256 * choice + select(0, 16 * (to & positionMask), choice == 2);
      node = 1;
      probability = load<u16>(tree, 2);
      do {
        const ifZero = <u32>load<u16>(tree + 4 * node);
        const ifOne = <u32>load<u16>(tree + 4 * node, 2);
        if (range < TOP) {
          range <<= 8;
          code = (code << 8) | load<u8>(input++);
        }
        bound = (range >> 11) * probability;
        const isOne = code >= bound;
        range = select(range - bound, bound, isOne);
        code = min(code, code - bound);
        store<u16>(tree + 2 * node, inline.always(adapted(probability, isOne)));
        node = 2 * node + <u32>isOne;
        probability = select(ifOne, ifZero, isOne);
      } while (node < leaves);
      length = 2 + 8 * choice + node - leaves;
    }

    if (lengths == layout.MATCH_LENGTHS) {
      // The slot gives the distance's two top bits and its size.
      const slots = layout.SLOTS + 128 * min(length - 2, 3);
      node = 1;
      probability = load<u16>(slots, 2);
      do {
        const ifZero = <u32>load<u16>(slots + 4 * node);
        const ifOne = <u32>load<u16>(slots + 4 * node, 2);
        if (range < TOP) {
          range <<= 8;
          code = (code << 8) | load<u8>(input++);
        }
        bound = (range >> 11) * probability;
        const isOne = code >= bound;
        range = select(range - bound, bound, isOne);
        code = min(code, code - bound);
        store<u16>(slots + 2 * node, inline.always(adapted(probability, isOne)));
        node = 2 * node + <u32>isOne;
        probability = select(ifOne, ifZero, isOne);
      } while (node < 64);
      const slot = (distance = node - 64);
      if (slot >= 4) {
        let bitCount = (slot >> 1) - 1;
        distance = (2 | (slot & 1)) << bitCount;
        let tree = layout.LOW_BITS + 2 * (distance - slot);
        if (slot >= 14) {
          // All but the four lowest bits are as likely 0 as 1.
          tree = layout.ALIGN_BITS;
          node = 0;
          do {
            if (range < TOP) {
              range <<= 8;
              code = (code << 8) | load<u8>(input++);
            }
            range >>= 1;
            const isOne = code >= range;
            code = min(code, code - range);
            node = 2 * node + <u32>isOne;
          } while (--bitCount > 4);
          distance += node << 4;
        }
        node = 1;
        probability = load<u16>(tree, 2);
        for (let bit: u32 = 0; bit < bitCount; bit++) {
          const ifZero = <u32>load<u16>(tree + 4 * node);
          const ifOne = <u32>load<u16>(tree + 4 * node, 2);
          if (range < TOP) {
            range <<= 8;
            code = (code << 8) | load<u8>(input++);
          }
          bound = (range >> 11) * probability;
          const isOne = code >= bound;
          range = select(range - bound, bound, isOne);
          code = min(code, code - bound);
          store<u16>(tree + 2 * node, inline.always(adapted(probability, isOne)));
          node = 2 * node + <u32>isOne;
          probability = select(ifOne, ifZero, isOne);
          distance += (<u32>isOne) << bit;
        }
      }
    }

    if (input > inputEnd || distance >= min(to - origin, maxDistance) || length > end - to) {
      if (distance == u32.MAX_VALUE) stop = layout.END_MARKER;
      else if (input > inputEnd) stop = layout.CUT;
      else stop = length > end - to ? layout.TOO_LONG : layout.TOO_FAR;
      break;
    }
    inline.always(copy(inline.always(behind(to, distance, front)), to, length, distance));
    to += length;
  } while (to < stopAt && input <= pauseAt);

  // The coder's last byte belongs to the stream, although no symbol needs it.
  if (range < TOP && (input < inputEnd || stop == layout.END_MARKER)) {
    range <<= 8;
    code = (code << 8) | load<u8>(input++);
  }
  store<u32>(layout.RANGE, range);
  store<u32>(layout.CODE, code);
  store<u32>(layout.RECENT_KINDS, state);
  store<u32>(layout.DISTANCES, distance);
  consumed = input - layout.INPUT;
  endStep(to - start);
  return stop;
}

function sawZero(at: u32): void {
  store<u16>(at, inline.always(adapted(load<u16>(at), false)));
}

function sawOne(at: u32): void {
  store<u16>(at, inline.always(adapted(load<u16>(at), true)));
}

/** Moves the probability of a zero, out of 2,048, a 32nd of the way towards what was seen. */
function adapted(probability: u32, isOne: bool): u32 {
  return probability - ((<i32>select(probability, probability - 2017, isOne)) >> 5);
}

/** The address of the byte that lies `distance + 1` before `to`. */
function behind(to: u32, distance: u32, front: u32): u32 {
  return to - distance - 1 + (distance >= to - front ? shift : 0);
}

function copy(from: u32, to: u32, length: u32, distance: u32): void {
  if (distance >= 15) {
    v128.store(to, v128.load(from));
    v128.store(to, v128.load(from, 16), 16);
    for (let at: u32 = 32; at < length; at += 16) v128.store(to + at, v128.load(from + at));
  } else if (distance == 0) {
    const run = v128.load8_splat(from);
    for (let at: u32 = 0; at < length; at += 16) v128.store(to + at, run);
  } else {
    for (let at: u32 = 0; at < length; at++) store<u8>(to + at, load<u8>(from + at));
  }
}
