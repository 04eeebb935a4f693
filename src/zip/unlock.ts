import type { ByteSource } from '../io/byte-source';
import { entryLabel, type Fault, leading, truncated, unreadable } from '../members/faults';
import { aesKeySize, aesOverhead, unlockAes } from './aes';
import { isKnownEncryption, type Unlocked } from './cipher';
import type { ZipEntry } from './entry';
import type { ZipRecord } from './record';
import { unlockZipCrypto, zipCryptoHeaderSize } from './zip-crypto';

/** The entry that was unlocked last in each zip, so that jumping about in it finds the keys ready. */
const latest = new WeakMap<ByteSource, { entry: ZipEntry; password: string; unlocked: Unlocked }>();

/** @param offset Where the entry's data starts. */
export async function unlock(
  source: ByteSource,
  offset: number,
  entry: ZipEntry,
  record: ZipRecord,
  password: string | undefined,
): Promise<Unlocked | Fault> {
  const known = latest.get(source);
  if (known?.entry === entry && known.password === password) return known.unlocked;
  const label = entryLabel(entry.path);
  const place = { offset: entry.offset, length: 0 };
  const encryption = entry.encryption ?? '';
  if (!isKnownEncryption(encryption))
    return unreadable(
      'unsupported-method',
      label,
      entry.offset,
      `it uses ${encryption}, which gzlens does not read`,
    );
  if (!password)
    return {
      ...place,
      kind: 'needs-password',
      message: `${leading(label)} is encrypted, and needs a password`,
    };

  const keySize = encryption === 'ZipCrypto' ? undefined : aesKeySize(encryption);
  const overhead = keySize ? aesOverhead(keySize) : zipCryptoHeaderSize;
  if (Math.min(entry.compressedSize, source.size - offset) < overhead) return truncated(label, offset, true);
  const unlocked = await (keySize
    ? unlockAes(source, offset, entry, password, keySize)
    : unlockZipCrypto(source, offset, record, password));
  if (!unlocked) return { ...place, kind: 'wrong-password', message: `The password is wrong for ${label}` };
  latest.set(source, { entry, password, unlocked });
  return unlocked;
}
