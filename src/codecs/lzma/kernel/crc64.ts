/** The CRC-64 of xz (ECMA-182, reflected), sixteen bytes at a time. */
import { CRC } from './layout';

const POLYNOMIAL: u64 = ((<u64>0xc96c5795) << 32) | 0xd7870f42;

/** Table n gives the effect of a byte that has n more after it. */
const TABLES: u32 = <u32>memory.data(16 * 256 * 8, 8);

for (let byte: u32 = 0; byte < 256; byte++) {
  let value = <u64>byte;
  for (let bit = 0; bit < 8; bit++) value = (value >> 1) ^ (value & 1 ? POLYNOMIAL : 0);
  store<u64>(TABLES + 8 * byte, value);
}
for (let at: u32 = 2048; at < 16 * 2048; at += 8) {
  const value = load<u64>(TABLES + at - 2048);
  store<u64>(TABLES + at, (value >> 8) ^ load<u64>(TABLES + 8 * <u8>value));
}

export function updateCrc64(start: u32, size: u32): void {
  const end = start + size;
  let crc = ~load<u64>(CRC);
  for (; start + 16 <= end; start += 16) {
    const first = crc ^ load<u64>(start);
    crc =
      inline.always(effect(load<u32>(start, 12), TABLES)) ^
      inline.always(effect(load<u32>(start, 8), TABLES + 4 * 2048)) ^
      inline.always(effect(<u32>(first >> 32), TABLES + 8 * 2048)) ^
      inline.always(effect(<u32>first, TABLES + 12 * 2048));
  }
  for (; start < end; start++)
    crc = (crc >> 8) ^ load<u64>(TABLES + 8 * ((<u32>(<u8>crc)) ^ load<u8>(start)));
  store<u64>(CRC, ~crc);
}

function effect(word: u32, tables: u32): u64 {
  return (
    load<u64>(tables + ((word >> 21) & 0x7f8)) ^
    load<u64>(tables + ((word >> 13) & 0x7f8), 2048) ^
    load<u64>(tables + ((word >> 5) & 0x7f8), 2 * 2048) ^
    load<u64>(tables + ((word << 3) & 0x7f8), 3 * 2048)
  );
}
