import { access, constants, lstat, rename } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemCode } from '../files/system-error';

/** In milliseconds. Together they outlast the time for which a `FileSource` keeps an idle handle. */
const pauses = [10, 40, 150, 400, 600, 800];

/** Windows refuses while either file is open elsewhere, as a new one is for a moment in a virus scanner. */
export async function renamePatiently(
  from: string,
  to: string,
  system = { platform: process.platform, rename },
): Promise<void> {
  for (const pause of system.platform === 'win32' ? pauses : []) {
    try {
      await system.rename(from, to);
      return;
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY'].includes(systemCode(error) ?? '')) throw error;
    }
    await sleep(pause);
  }
  await system.rename(from, to).catch(async (error: unknown) => {
    const isInUse =
      system.platform === 'win32' && systemCode(error) === 'EPERM' && (await isWritableFile(to));
    throw isInUse ? Object.assign(error as Error, { code: 'EBUSY' }) : error;
  });
}

/** Windows gives the same error for a target that is open as for one that is read-only or a folder. */
function isWritableFile(path: string): Promise<boolean> {
  return access(path, constants.W_OK)
    .then(async () => (await lstat(path)).isFile())
    .catch(() => false);
}
