/** Which entries of a draft are encrypted, and with what. */
import { DamageError } from '../../../base/errors';
import { passwordOf, type ReaderOptions, type TaskOptions } from '../../../base/options';
import { entryLabel, toProblem } from '../../../core/decode/faults';
import type { Encryption } from '../crypto/cipher';
import type { Secret } from '../crypto/encrypt';
import { provenSpelling } from '../crypto/unlock';
import type { ZipArchive } from '../read/archive';
import type { ZipEntry } from '../records/entry';
import type { Draft, Item } from './draft';

/** What replaces an encrypted entry is encrypted as that was. Given a password, so is a new file in such a zip. */
export async function secretsOf(
  draft: Draft,
  base: ZipArchive | undefined,
  options: ReaderOptions & TaskOptions,
): Promise<Map<Item, Secret>> {
  const secrets = new Map<Item, Secret>();
  const model = base && smallestLocked(base);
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
export async function provenSecret(
  base: ZipArchive,
  entry: ZipEntry,
  options: ReaderOptions & TaskOptions,
): Promise<Secret> {
  const { scan } = base.content(entry, options);
  await scan.finish({ signal: options.signal });
  const problem = scan.report.problems.at(0);
  const isWeak = entry.encryption === 'ZipCrypto';
  if (problem?.kind === 'needs-password' || problem?.kind === 'wrong-password')
    throw new DamageError(problem);
  if (problem && isWeak) {
    const message = `The password is wrong for ${entryLabel(entry.path)}, or the entry is damaged`;
    throw new DamageError(toProblem({ ...problem, kind: 'wrong-password', message }, null, 0));
  }
  if (problem) throw new DamageError(problem);
  const password = provenSpelling(base.bytes, (await passwordOf(options)) as string);
  return { encryption: entry.encryption as Encryption, password };
}

/** The entry to try a password on. An empty one would pass too many that are wrong. */
export function smallestLocked({ entries }: ZipArchive): ZipEntry | undefined {
  const cost = ({ size }: ZipEntry): number => size || Number.MAX_VALUE;
  const locked = entries.filter(({ encryption }) => encryption);
  return locked.reduce<ZipEntry | undefined>(
    (least, entry) => (least && cost(least) <= cost(entry) ? least : entry),
    undefined,
  );
}
