import { extraField } from '../records/encode-records';
import { extraIds, flags, methods, type ZipRecord } from '../records/record';
import { aesEncrypter, aesKeySize } from './aes';
import type { Encrypter, Encryption, Password } from './cipher';
import { zipCryptoEncrypter } from './zip-crypto';

export interface Secret {
  encryption: Encryption;
  password: Password;
}

const aesVersion = 51;

/** Prepares an entry for encryption. AES is written as AE-2, which omits the CRC so that it leaks nothing. */
export function encrypted(
  plain: ZipRecord,
  { encryption, password }: Secret,
): { record: ZipRecord; encrypter: Encrypter } {
  if (encryption === 'ZipCrypto') {
    const record = { ...plain, flags: plain.flags | flags.encrypted | flags.descriptor };
    return { record, encrypter: zipCryptoEncrypter(record, password) };
  }
  const keySize = aesKeySize(encryption);
  const field = extraField(extraIds.aes, Buffer.from([2, 0, 0x41, 0x45, keySize / 8 - 1, plain.method, 0]));
  const record = {
    ...plain,
    flags: plain.flags | flags.encrypted,
    needed: aesVersion,
    method: methods.aes,
    extra: Buffer.concat([plain.extra, field]),
  };
  return { record, encrypter: aesEncrypter(password, keySize) };
}
