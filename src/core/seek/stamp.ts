/** Tells how a file has changed since it was last seen, from a few small reads. */
import type { ByteSource } from '../../base/bytes/byte-source';
import { isStored } from '../../platform/files/file-source';
import { digestSamples } from './fingerprint';

export type Change = 'none' | 'grew' | 'cut' | 'replaced';

type Stamp = [version: string, identity: string, size: number, samples: string];

export async function stampOf(source: ByteSource, version: string): Promise<string> {
  const stamp: Stamp = [version, identityOf(source), source.size, await digestSamples(source, source.size)];
  return JSON.stringify(stamp);
}

/** A file has grown when it is the same file, longer, and the samples of its old part are as they were. */
export async function changeSince(stamp: string, source: ByteSource, version: string): Promise<Change> {
  const [oldVersion, identity, size, samples] = JSON.parse(stamp) as Stamp;
  if (version === oldVersion) return 'none';
  if (identity !== identityOf(source)) return 'replaced';
  if (source.size < size) return 'cut';
  return source.size > size && (await digestSamples(source, size)) === samples ? 'grew' : 'replaced';
}

function identityOf(source: ByteSource): string {
  return isStored(source) ? source.identity : '';
}
