/** XXH32 with a seed of 0, which is lz4's checksum. A state is four lanes, the size, and the bytes short of a stripe. */

const PRIME_1: u32 = 0x9e3779b1;
const PRIME_2: u32 = 0x85ebca77;
const PRIME_3: u32 = 0xc2b2ae3d;
const PRIME_4: u32 = 0x27d4eb2f;
const PRIME_5: u32 = 0x165667b1;

const SIZE: u32 = 16;
const HELD: u32 = 24;

export function resetHash(state: u32): void {
  v128.store(state, i32x4(PRIME_1 + PRIME_2, PRIME_2, 0, 0 - PRIME_1));
  store<u64>(state, 0, SIZE);
}

export function updateHash(state: u32, start: u32, size: u32): void {
  const held = load<u32>(state, SIZE) & 15;
  store<u64>(state, load<u64>(state, SIZE) + size, SIZE);
  const added = min(size, (16 - held) & 15);
  memory.copy(state + HELD + held, start, added);
  if (held + added == 16) addStripes(state, state + HELD, 16);
  const whole = (size - added) & ~15;
  addStripes(state, start + added, whole);
  memory.copy(state + HELD, start + added + whole, size - added - whole);
}

/** Four chains of scalar multiplications overlap better than one of vectors. */
function addStripes(state: u32, start: u32, size: u32): void {
  let a = load<u32>(state);
  let b = load<u32>(state, 4);
  let c = load<u32>(state, 8);
  let d = load<u32>(state, 12);
  for (let at = start; at < start + size; at += 16) {
    a = rotl(a + load<u32>(at) * PRIME_2, 13) * PRIME_1;
    b = rotl(b + load<u32>(at, 4) * PRIME_2, 13) * PRIME_1;
    c = rotl(c + load<u32>(at, 8) * PRIME_2, 13) * PRIME_1;
    d = rotl(d + load<u32>(at, 12) * PRIME_2, 13) * PRIME_1;
  }
  v128.store(state, i32x4(a, b, c, d));
}

export function finishHash(state: u32): u32 {
  const lanes =
    rotl(load<u32>(state), 1) +
    rotl(load<u32>(state, 4), 7) +
    rotl(load<u32>(state, 8), 12) +
    rotl(load<u32>(state, 12), 18);
  const size = load<u64>(state, SIZE);
  let hash = (size >= 16 ? lanes : PRIME_5) + <u32>size;
  let at = state + HELD;
  const end = at + ((<u32>size) & 15);
  for (; at + 4 <= end; at += 4) hash = rotl(hash + load<u32>(at) * PRIME_3, 17) * PRIME_4;
  for (; at < end; at++) hash = rotl(hash + <u32>load<u8>(at) * PRIME_5, 11) * PRIME_1;
  hash = (hash ^ (hash >> 15)) * PRIME_2;
  hash = (hash ^ (hash >> 13)) * PRIME_3;
  return hash ^ (hash >> 16);
}
