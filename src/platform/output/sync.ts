/** Flushes what we wrote to the disk, where the file system supports that. */
import { type FileHandle, open } from 'node:fs/promises';
import { systemCode } from '../files/system-error';

/** SMB, FUSE and VirtualBox mounts give these errors when they cannot sync. On Windows Node says EISDIR. */
const unsupported = new Set([
  'EINVAL',
  'ENOTSUP',
  'EOPNOTSUPP',
  'ENOSYS',
  'ENOTTY',
  'EPERM',
  'EACCES',
  'EISDIR',
]);

/** Syncs a file if that is supported. Other failures, such as EIO or ENOSPC, mean lost bytes and throw. */
export async function syncFile(handle: Pick<FileHandle, 'sync'>): Promise<void> {
  await handle.sync().catch((error: unknown) => {
    if (!unsupported.has(systemCode(error) ?? '')) throw error;
  });
}

/** Syncs a file that has been closed, unless its permissions forbid opening it. Windows needs the right to write. */
export async function syncFileAt(path: string): Promise<void> {
  const handle = await open(path, 'r+')
    .catch(() => open(path, 'r'))
    .catch(() => undefined);
  if (handle) await syncFile(handle).finally(() => handle.close());
}

/**
 * Makes a rename in the folder outlast a crash. It never fails: the rename has happened and cannot be taken back, and
 * neither Windows nor a folder that may not be read allows a sync.
 */
export async function syncFolder(path: string): Promise<void> {
  const handle = await open(path, 'r').catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close().catch(() => undefined);
}
