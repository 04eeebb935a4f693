/** Reads a file that a walk has found, for an archive that states each size before the data. */
import { type BigIntStats, closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { ByteSource } from '../../base/bytes/byte-source';
import { visible } from '../../base/display';
import { GzlensError } from '../../base/errors';
import { pauseIfDue } from '../slices';
import { isSameVersion } from './file-source';
import { mayMisstateSize, openSeekable } from './input';
import { systemPath } from './raw-names';
import { readFlags } from './read-handle';
import { reading } from './system-error';
import type { Walked } from './walk';

/**
 * Gives `use` the file's content and its state, which may be newer than the walk's. Throws if another file has taken
 * its place, or if it changes before `use` has ended.
 */
export async function withWalkedFile(
  { path, stats: walked }: Pick<Walked, 'path' | 'stats'>,
  use: (content: ByteSource, stats: BigIntStats) => Promise<void>,
): Promise<void> {
  const changed = (how: string): GzlensError =>
    new GzlensError('changed', `${visible(path)} ${how} while it was being read`);
  const descriptor = reading(path, () => openSync(systemPath(path), readFlags));
  const statsNow = (): BigIntStats => reading(path, () => fstatSync(descriptor, { bigint: true }));
  try {
    const stats = statsNow();
    if (!stats.isFile() || stats.ino !== walked.ino) throw changed('was replaced');
    const size = Number(stats.size);
    const read: ByteSource['read'] = async (target, offset) => {
      await pauseIfDue();
      const bytesRead = reading(path, () => readSync(descriptor, target, 0, target.length, offset));
      if (bytesRead === 0 && offset < size) throw changed('was cut short');
      return bytesRead;
    };
    const held = mayMisstateSize(stats) ? await openSeekable(path) : undefined;
    await use(held?.source ?? { size, read }, stats).finally(() => held?.close());
    if (!isSameVersion(statsNow(), stats)) throw changed('changed');
  } finally {
    closeSync(descriptor);
  }
}
