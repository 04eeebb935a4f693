/** Reads a file that a walk has found, for an archive that states each size before the data. */
import type { BigIntStats } from 'node:fs';
import { constants, open } from 'node:fs/promises';
import type { ByteSource } from '../../base/bytes/byte-source';
import { visible } from '../../base/display';
import { GzlensError } from '../../base/errors';
import { versionOf } from './file-source';
import { mayMisstateSize, openSeekable } from './input';
import { systemPath } from './raw-names';
import { explained } from './system-error';
import type { Walked } from './walk';

/** Without `O_NONBLOCK`, which Windows lacks, opening would hang if a named pipe had taken the file's place. */
const openFlags = constants.O_RDONLY | (process.platform === 'win32' ? 0 : constants.O_NONBLOCK);

/**
 * Gives `use` the file's content and its state, which may be newer than the walk's. Throws if another file has taken
 * its place, or if it changes before `use` has ended.
 */
export async function withWalkedFile(
  { path, stats: walked }: Pick<Walked, 'path' | 'stats'>,
  use: (content: ByteSource, stats: BigIntStats) => Promise<void>,
): Promise<void> {
  const fail = explained('read', path);
  const changed = (how: string): GzlensError =>
    new GzlensError('changed', `${visible(path)} ${how} while it was being read`);
  const handle = await open(systemPath(path), openFlags).catch(fail);
  try {
    const stats = await handle.stat({ bigint: true }).catch(fail);
    if (!stats.isFile() || stats.ino !== walked.ino) throw changed('was replaced');
    const size = Number(stats.size);
    const read: ByteSource['read'] = async (target, offset) => {
      const { bytesRead } = await handle.read(target, 0, target.length, offset).catch(fail);
      if (bytesRead === 0 && offset < size) throw changed('was cut short');
      return bytesRead;
    };
    const held = mayMisstateSize(stats) ? await openSeekable(path) : undefined;
    await use(held?.source ?? { size, read }, stats).finally(() => held?.close());
    if (versionOf(await handle.stat({ bigint: true }).catch(fail)) !== versionOf(stats))
      throw changed('changed');
  } finally {
    await handle.close();
  }
}
