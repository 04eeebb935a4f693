/**
 * The filters for machine code, which xz and 7z call BCJ. An encoder has made the targets of calls absolute, so that calls
 * of one function look alike. These make them relative again.
 */
import type { Filter } from './filter';

export type Processor = keyof typeof converters;

/**
 * Converts in place, and returns how many bytes are done. The rest may be the start of an instruction.
 * @param address That of the first byte, modulo 2^32.
 */
type Convert = (bytes: Buffer, address: number) => number;

const converters = {
  x86,
  ARM64: () => arm64,
  ARM: () => arm,
  'ARM-Thumb': () => thumb,
  PowerPC: () => powerPc,
  SPARC: () => sparc,
};

export function branchFilter(processor: Processor, address = 0): Filter {
  const convert = converters[processor]();
  let held = Buffer.alloc(0);
  return {
    push(bytes) {
      const all = Buffer.concat([held, bytes]);
      const done = convert(all, address);
      address = (address + done) >>> 0;
      held = all.subarray(done);
      return all.subarray(0, done);
    },
    finish: () => held,
  };
}

/** Converts each aligned word of 32 bits. */
function eachWord(isLittleEndian: boolean, convert: (word: number, address: number) => number): Convert {
  return (bytes, address) => {
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const end = bytes.length & ~3;
    for (let at = 0; at < end; at += 4)
      words.setInt32(at, convert(words.getInt32(at, isLittleEndian), address + at), isLittleEndian);
    return end;
  };
}

const arm = eachWord(true, (word, address) =>
  word >>> 24 === 0xeb ? 0xeb000000 | ((word - ((address + 8) >>> 2)) & 0xffffff) : word,
);

const powerPc = eachWord(false, (word, address) =>
  (word & 0xfc000003) === 0x48000001 ? 0x48000001 | ((word - address) & 0x03fffffc) : word,
);

const sparc = eachWord(false, (word, address) => {
  if (word >>> 22 !== 0x100 && word >>> 22 !== 0x1ff) return word;
  // The target has 23 bits, and its sign fills the seven above those.
  return 0x40000000 | ((((word - (address >>> 2)) << 9) >> 9) & 0x3fffffff);
});

const arm64 = eachWord(true, (word, address) => {
  if (word >>> 26 === 0x25) return 0x94000000 | ((word - (address >>> 2)) & 0x03ffffff);
  if ((word & 0x9f000000) >>> 0 !== 0x90000000) return word;
  // ADRP names a page. Only one within 512 MiB was converted, so the target has 18 bits and a sign.
  const page = ((word >>> 29) & 3) | ((word >>> 3) & 0x1ffffc);
  if ((page + 0x20000) & 0x1c0000) return word;
  const target = ((page - (address >>> 12)) << 14) >> 14;
  return (word & 0x9000001f) | ((target & 3) << 29) | ((target & 0x1ffffc) << 3);
});

/** A call is two halves of 16 bits, each with 11 bits of the target. */
function thumb(bytes: Buffer, address: number): number {
  let at = 0;
  for (; at + 4 <= bytes.length; at += 2) {
    if ((bytes[at + 1] & 0xf8) !== 0xf0 || (bytes[at + 3] & 0xf8) !== 0xf8) continue;
    const stored = ((bytes.readUInt16LE(at) & 0x7ff) << 11) | (bytes.readUInt16LE(at + 2) & 0x7ff);
    const target = stored - ((address + at + 4) >>> 1);
    bytes.writeUInt16LE(0xf000 | ((target >>> 11) & 0x7ff), at);
    bytes.writeUInt16LE(0xf800 | (target & 0x7ff), (at += 2));
  }
  return at;
}

/**
 * A call or jump is E8 or E9 and four bytes, the last of which is 00 or FF for a near target. Instructions have no fixed
 * length, so such an opcode among the three bytes before, if it was passed over, makes this one doubtful.
 */
function x86(): Convert {
  const isNear = (byte: number): boolean => byte === 0 || byte === 0xff;
  /** Bit n is set if an opcode was passed over n + 1 bytes back. */
  let passed = 0;
  return (bytes, address) => {
    let at = 0;
    while (at + 5 <= bytes.length) {
      const isOpcode = (bytes[at] & 0xfe) === 0xe8;
      // With one such opcode, this is the index of its operand's last byte in this operand.
      const overlap = 2 - (31 - Math.clz32(passed));
      const isDoubtful =
        isOpcode && passed !== 0 && ((passed & (passed - 1)) !== 0 || isNear(bytes[at + 1 + overlap]));
      if (!isOpcode || isDoubtful || !isNear(bytes[at + 4])) {
        passed = ((passed << 1) | Number(isOpcode)) & 7;
        at++;
        continue;
      }
      const next = address + at + 5;
      let target = (bytes.readInt32LE(at + 1) - next) | 0;
      // The encoder has kept that byte from looking near, since the opcode before would then be judged otherwise.
      if (passed !== 0 && isNear((target >>> (8 * overlap)) & 0xff))
        target = ((target ^ ((0x100 << (8 * overlap)) - 1)) - next) | 0;
      bytes.writeInt32LE((target << 7) >> 7, at + 1);
      passed = 0;
      at += 5;
    }
    return at;
  };
}
