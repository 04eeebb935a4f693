/** WinZip's AES: a salt, two bytes that check the password, the data in counter mode, and an HMAC of that. */
import { type ByteSource, readBytes, sliceSource } from '../../../base/bytes/byte-source';
import { sourceFeed } from '../../../base/bytes/feed';
import { ReadWindow } from '../../../base/bytes/read-window';
import { createCipheriv, createHmac, pbkdf2Sync, randomBytes } from '../../../platform/crypto';
import type { Encrypter, Password, Unlocked } from './cipher';

const checkSize = 2;
const codeSize = 10;

/** The key's size in bytes, taken from a name such as "AES-256". */
export function aesKeySize(encryption: string): number {
  return Number(encryption.slice(-3)) / 8;
}

export function aesOverhead(keySize: number): number {
  return keySize / 2 + checkSize + codeSize;
}

function deriveKeys(password: Password, salt: Buffer): Record<'key' | 'codeKey' | 'check', Buffer> {
  const size = 2 * salt.length;
  const bytes = pbkdf2Sync(password, salt, 1000, 2 * size + checkSize, 'sha1');
  return {
    key: bytes.subarray(0, size),
    codeKey: bytes.subarray(size, 2 * size),
    check: bytes.subarray(2 * size),
  };
}

/** The counter is little-endian and starts at 1, which Node's CTR mode cannot do. */
function applyKeyStream(key: Buffer, bytes: Uint8Array, position: number): void {
  const skip = position % 16;
  const counters = Buffer.alloc(Math.ceil((skip + bytes.length) / 16) * 16);
  for (let at = 0, count = (position - skip) / 16 + 1; at < counters.length; at += 16)
    counters.writeUIntLE(count++, at, 6);
  const stream = createCipheriv(`aes-${8 * key.length}-ecb`, key, null).update(counters);
  for (let at = 0; at < bytes.length; at++) bytes[at] ^= stream[skip + at];
}

export async function unlockAes(
  source: ByteSource,
  offset: number,
  { compressedSize }: { compressedSize: number },
  password: Password,
  keySize: number,
): Promise<Unlocked | undefined> {
  const header = await readBytes(source, offset, keySize / 2 + checkSize);
  const { key, codeKey, check } = deriveKeys(password, header.subarray(0, -checkSize));
  if (!check.equals(header.subarray(-checkSize))) return undefined;
  const start = offset + header.length;
  const end = offset + compressedSize - codeSize;
  return {
    start,
    end,
    async read(target, at) {
      const count = await source.read(target, at);
      applyKeyStream(key, target.subarray(0, count), at - start);
      return count;
    },
    async isAuthentic() {
      const code = createHmac('sha1', codeKey);
      const window = new ReadWindow(sourceFeed(sliceSource(source, start, end - start)), 0);
      for (; !window.atEnd; code.update(window.bytes)) await window.load(window.end);
      const stored = await readBytes(source, end, codeSize);
      return stored.equals(code.digest().subarray(0, codeSize));
    },
  };
}

export function aesEncrypter(password: Password, keySize: number): Encrypter {
  const salt = randomBytes(keySize / 2);
  const { key, codeKey, check } = deriveKeys(password, salt);
  const code = createHmac('sha1', codeKey);
  let position = 0;
  return {
    header: Buffer.concat([salt, check]),
    encrypt(bytes) {
      applyKeyStream(key, bytes, position);
      position += bytes.length;
      code.update(bytes);
    },
    finish: () => code.digest().subarray(0, codeSize),
  };
}
