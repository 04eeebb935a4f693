/** XXH64 with seed 0, whose low 32 bits are a frame's checksum. */

const PRIME_1: u64 = ((<u64>0x9e3779b1) << 32) | 0x85ebca87;
const PRIME_2: u64 = ((<u64>0xc2b2ae3d) << 32) | 0x27d4eb4f;
const PRIME_3: u64 = ((<u64>0x165667b1) << 32) | 0x9e3779f9;
const PRIME_4: u64 = ((<u64>0x85ebca77) << 32) | 0xc2b2ae63;
const PRIME_5: u64 = ((<u64>0x27d4eb2f) << 32) | 0x165667c5;

const LANES: u32 = <u32>memory.data(32, 8);
/** The bytes that do not yet fill a stripe of 32. */
const HELD: u32 = <u32>memory.data(32, 8);
/** How many bytes have been hashed. */
const TOTAL: u32 = <u32>memory.data(8, 8);

function mix(lane: u64, input: u64): u64 {
  return rotl<u64>(lane + input * PRIME_2, 31) * PRIME_1;
}

export function resetHash(): void {
  store<u64>(TOTAL, 0);
  store<u64>(LANES, PRIME_1 + PRIME_2);
  store<u64>(LANES, PRIME_2, 8);
  store<u64>(LANES, 0, 16);
  store<u64>(LANES, 0 - PRIME_1, 24);
}

export function updateHash(start: u32, size: u32): void {
  const total = load<u64>(TOTAL);
  const held = (<u32>total) & 31;
  const topUp = min((32 - held) & 31, size);
  store<u64>(TOTAL, total + size);
  memory.copy(HELD + held, start, topUp);
  if (held + topUp == 32) takeStripes(HELD, HELD + 32);
  const rest = (size - topUp) & 31;
  takeStripes(start + topUp, start + size - rest);
  memory.copy(HELD, start + size - rest, rest);
}

function takeStripes(start: u32, end: u32): void {
  let a = load<u64>(LANES);
  let b = load<u64>(LANES, 8);
  let c = load<u64>(LANES, 16);
  let d = load<u64>(LANES, 24);
  for (let at = start; at < end; at += 32) {
    a = mix(a, load<u64>(at));
    b = mix(b, load<u64>(at, 8));
    c = mix(c, load<u64>(at, 16));
    d = mix(d, load<u64>(at, 24));
  }
  store<u64>(LANES, a);
  store<u64>(LANES, b, 8);
  store<u64>(LANES, c, 16);
  store<u64>(LANES, d, 24);
}

export function finishHash(): u32 {
  const total = load<u64>(TOTAL);
  let hash = PRIME_5;
  if (total >= 32) {
    hash = rotl<u64>(load<u64>(LANES), 1) + rotl<u64>(load<u64>(LANES, 8), 7);
    hash += rotl<u64>(load<u64>(LANES, 16), 12) + rotl<u64>(load<u64>(LANES, 24), 18);
    for (let at = LANES; at < LANES + 32; at += 8) hash = (hash ^ mix(0, load<u64>(at))) * PRIME_1 + PRIME_4;
  }
  hash += total;

  const end = HELD + ((<u32>total) & 31);
  let at = HELD;
  for (; at + 8 <= end; at += 8) hash = rotl<u64>(hash ^ mix(0, load<u64>(at)), 27) * PRIME_1 + PRIME_4;
  for (; at + 4 <= end; at += 4)
    hash = rotl<u64>(hash ^ (<u64>load<u32>(at) * PRIME_1), 23) * PRIME_2 + PRIME_3;
  for (; at < end; at++) hash = rotl<u64>(hash ^ (<u64>load<u8>(at) * PRIME_5), 11) * PRIME_1;

  hash = (hash ^ (hash >> 33)) * PRIME_2;
  hash = (hash ^ (hash >> 29)) * PRIME_3;
  return <u32>(hash ^ (hash >> 32));
}
