/** Asking the system to put what we wrote on the disk, where the file system offers that. */
import { type FileHandle, open } from 'node:fs/promises';
import { systemCode } from '../files/system-error';

/** What SMB, FUSE and VirtualBox mounts answer when they cannot sync. Node on Windows calls that answer EISDIR. */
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

/** Any other failure, such as EIO or ENOSPC, means that written bytes are lost, so it is thrown. */
export async function syncFile(handle: Pick<FileHandle, 'sync'>): Promise<void> {
  await handle.sync().catch((error: unknown) => {
    if (!unsupported.has(systemCode(error) ?? '')) throw error;
  });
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
