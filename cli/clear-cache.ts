import { counted, visible } from '../src/base/display';
import { clearCache } from '../src/platform/cache/cache-folder';
import { cacheFolder } from '../src/platform/files/cache-paths';
import { type ExitStatus, exitStatus, print } from './terminal';

export async function clear(): Promise<ExitStatus> {
  await print(`Removed ${counted(await clearCache(), 'byte')} from ${visible(cacheFolder())}\n`);
  return exitStatus.fine;
}
