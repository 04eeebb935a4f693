/** PKWARE's traditional encryption (APPNOTE, 6.1). It is weak, and is written only to replace an entry that had it. */
import { type ByteSource, readBytes } from '../../../base/bytes/byte-source';
import { randomBytes } from '../../../platform/crypto';
import { flags, nothing, type ZipRecord } from '../records/record';
import type { Encrypter, Password, Unlocked } from './cipher';

export const zipCryptoHeaderSize = 12;

/** Each byte's key depends on all bytes before it, so the keys are saved at this spacing to allow seeking. */
const keySpacing = 1024 * 1024;

type Keys = [number, number, number];

let crcTable: Int32Array | undefined;

function makeCrcTable(): Int32Array {
  return Int32Array.from({ length: 256 }, (_, value) => {
    for (let bit = 0; bit < 8; bit++) value = value & 1 ? (value >>> 1) ^ 0xedb88320 : value >>> 1;
    return value;
  });
}

/** Changes the bytes in place, and returns the keys that follow them. */
function crypt([a, b, c]: Keys, bytes: Uint8Array, mode: 'encrypt' | 'decrypt'): Keys {
  const table = (crcTable ??= makeCrcTable());
  for (let at = 0; at < bytes.length; at++) {
    const before = bytes[at];
    bytes[at] ^= Math.imul(c | 2, (c | 2) ^ 1) >>> 8;
    a = table[(a ^ (mode === 'encrypt' ? before : bytes[at])) & 0xff] ^ (a >>> 8);
    b = (Math.imul(b + (a & 0xff), 134775813) + 1) | 0;
    c = table[(c ^ (b >>> 24)) & 0xff] ^ (c >>> 8);
  }
  return [a, b, c];
}

function keysOf(password: Password): Keys {
  return crypt([0x12345678, 0x23456789, 0x34567890], Buffer.from(password), 'encrypt');
}

/** The last byte of the decrypted header. One wrong password in 256 matches it, and then fails the CRC. */
function checkByte(record: ZipRecord): number {
  return record.flags & flags.descriptor ? (record.dosTime >>> 8) & 0xff : record.crc >>> 24;
}

export async function unlockZipCrypto(
  source: ByteSource,
  offset: number,
  record: ZipRecord,
  password: Password,
): Promise<Unlocked | undefined> {
  const header = await readBytes(source, offset, zipCryptoHeaderSize);
  const noted = [crypt(keysOf(password), header, 'decrypt')];
  if (header[zipCryptoHeaderSize - 1] !== checkByte(record)) return undefined;
  const start = offset + zipCryptoHeaderSize;
  let latest = { offset: start, keys: noted[0] };

  const read: ByteSource['read'] = async (target, wanted) => {
    const index = Math.min(Math.floor((wanted - start) / keySpacing), noted.length - 1);
    let state =
      latest.offset === wanted ? latest : { offset: start + index * keySpacing, keys: noted[index] };
    for (;;) {
      const isWanted = state.offset === wanted;
      const room = keySpacing - ((state.offset - start) % keySpacing);
      const bytes = isWanted
        ? target.subarray(0, room)
        : Buffer.allocUnsafe(Math.min(room, wanted - state.offset));
      const count = await source.read(bytes, state.offset);
      latest = state = {
        offset: state.offset + count,
        keys: crypt(state.keys, bytes.subarray(0, count), 'decrypt'),
      };
      if (count === room) noted[(state.offset - start) / keySpacing] = state.keys;
      if (isWanted || count === 0) return count;
    }
  };
  return { start, end: offset + record.compressedSize, read, isAuthentic: () => Promise.resolve(true) };
}

/** The CRC is not known yet, so the record must have a descriptor. */
export function zipCryptoEncrypter(record: ZipRecord, password: Password): Encrypter {
  const header = randomBytes(zipCryptoHeaderSize).fill(checkByte(record), zipCryptoHeaderSize - 1);
  let keys = crypt(keysOf(password), header, 'encrypt');
  return { header, encrypt: (bytes) => void (keys = crypt(keys, bytes, 'encrypt')), finish: () => nothing };
}
