/** Which entries of a draft are encrypted, and with what. */
import { passwordOf, type ReaderOptions, type TaskOptions } from '../../../base/options';
import type { Encryption } from '../crypto/cipher';
import type { Secret } from '../crypto/encrypt';
import { provenSpelling } from '../crypto/unlock';
import type { ZipArchive } from '../read/archive';
import type { ZipEntry } from '../records/entry';
import type { Draft, Item } from './draft';

/** A replacement keeps the old entry's encryption. With a password, new files in such a zip get it too. */
export async function secretsOf(
  draft: Draft,
  base: ZipArchive | undefined,
  options: ReaderOptions & TaskOptions,
): Promise<Map<Item, Secret>> {
  const secrets = new Map<Item, Secret>();
  const model = base?.smallestLocked();
  if (!base || !model) return secrets;
  const known = new Map<ZipEntry, Secret>();
  for (const item of draft.items) {
    if (!item.content) continue;
    const entry = item.old ?? ((await passwordOf(options)) ? model : undefined);
    if (!entry?.encryption) continue;
    known.set(entry, known.get(entry) ?? (await provenSecret(base, entry, options)));
    secrets.set(item, known.get(entry) as Secret);
  }
  return secrets;
}

/** A mistyped password would lock the new content away for good, so it must open the whole of an old entry. */
async function provenSecret(
  base: ZipArchive,
  entry: ZipEntry,
  options: ReaderOptions & TaskOptions,
): Promise<Secret> {
  await base.checkPassword(options, entry);
  const password = provenSpelling(base.bytes, (await passwordOf(options)) as string);
  return { encryption: entry.encryption as Encryption, password };
}
