import { access, constants, lstat, rename } from 'node:fs/promises';
import { retryOn, systemCode } from '../files/system-error';

/** Renames, with retries on Windows, which refuses while a virus scanner or the like has a file open. */
export async function renamePatiently(
  from: string,
  to: string,
  system = { platform: process.platform, rename },
): Promise<void> {
  if (system.platform !== 'win32') return system.rename(from, to);
  await retryOn(['EPERM', 'EACCES', 'EBUSY'], () => system.rename(from, to)).catch(async (error: unknown) => {
    const isInUse = systemCode(error) === 'EPERM' && (await isWritableFile(to));
    throw isInUse ? Object.assign(error as Error, { code: 'EBUSY' }) : error;
  });
}

/** Windows gives the same error for a target that is open as for one that is read-only or a folder. */
function isWritableFile(path: string): Promise<boolean> {
  return access(path, constants.W_OK)
    .then(async () => (await lstat(path)).isFile())
    .catch(() => false);
}
