import type { ByteSource } from '../../../base/bytes/byte-source';
import { entryLabel, type Fault, leading, truncated, unreadable } from '../../../core/decode/faults';
import { type Steps, waitFor } from '../../../core/decode/step';
import type { ZipEntry } from '../records/entry';
import type { ZipRecord } from '../records/record';
import { aesKeySize, aesOverhead, unlockAes } from './aes';
import { isKnownEncryption, type Password, type Unlocked } from './cipher';
import { spellingsOf } from './password';
import { unlockZipCrypto, zipCryptoHeaderSize } from './zip-crypto';

interface Opened {
  spelling: Password;
  unlocked: Unlocked;
}

/** The entry that was unlocked last in each zip, kept so that seeking in it need not derive keys again. */
const latest = new WeakMap<ByteSource, Opened & { entry: ZipEntry; password: string }>();

/**
 * @param offset Where the entry's data starts.
 * @param isSound Reads the whole entry. It is asked only when several spellings of the password pass the header's
 * check, as one wrong spelling in 256 does under ZipCrypto.
 */
export function* unlock(
  source: ByteSource,
  offset: number,
  entry: ZipEntry,
  record: ZipRecord,
  password: string | undefined,
  isSound: (unlocked: Unlocked) => Steps<boolean>,
): Steps<Unlocked | Fault> {
  const known = latest.get(source);
  if (known?.entry === entry && known.password === password) return known.unlocked;
  const label = entryLabel(entry.path);
  const encryption = entry.encryption ?? '';
  if (!isKnownEncryption(encryption)) {
    const cause = `it uses ${encryption}, which gzlens does not read. 7-Zip or PKZIP may open it`;
    return unreadable('unsupported-method', label, entry.offset, cause);
  }
  const { offset: at } = entry;
  const fault = (kind: Fault['kind'], message: string): Fault => ({ kind, offset: at, length: 0, message });
  if (!password) return fault('needs-password', `${leading(label)} is encrypted, and needs a password`);

  const keySize = encryption === 'ZipCrypto' ? undefined : aesKeySize(encryption);
  const overhead = keySize ? aesOverhead(keySize) : zipCryptoHeaderSize;
  if (Math.min(entry.compressedSize, source.size - offset) < overhead) return truncated(label, offset, true);
  const open = (spelling: Password): Steps<Unlocked | undefined> =>
    waitFor(() =>
      keySize
        ? unlockAes(source, offset, entry, spelling, keySize)
        : unlockZipCrypto(source, offset, record, spelling),
    );
  // An AES key is slow to make and has a longer check, so the spelling that opened the last entry is tried alone first.
  const likely = keySize && known?.password === password ? [known.spelling] : [];
  const opened =
    (yield* choose(likely, open, isSound)) ?? (yield* choose(spellingsOf(password), open, isSound));
  if (!opened) return fault('wrong-password', `The password is wrong for ${label}`);
  latest.set(source, { entry, password, ...opened });
  return opened.unlocked;
}

/** The encoding of `password` that last opened an entry of this zip. New entries must use the same bytes. */
export function provenSpelling(source: ByteSource, password: string): Password {
  const known = latest.get(source);
  return known?.password === password ? known.spelling : password;
}

function* choose(
  spellings: Password[],
  open: (spelling: Password) => Steps<Unlocked | undefined>,
  isSound: (unlocked: Unlocked) => Steps<boolean>,
): Steps<Opened | undefined> {
  const passing: Opened[] = [];
  for (const spelling of spellings) {
    const unlocked = yield* open(spelling);
    if (unlocked) passing.push({ spelling, unlocked });
  }
  if (passing.length > 1) for (const opened of passing) if (yield* isSound(opened.unlocked)) return opened;
  return passing.at(0);
}
