import { counted, visible } from '../src/base/display';
import { cacheFolder, clearCache } from '../src/platform/cache/cache-folder';
import { type ExitStatus, exitStatus, print } from './terminal';

export async function clear(): Promise<ExitStatus> {
  await print(`Removed ${counted(await clearCache(), 'byte')} from ${visible(cacheFolder())}\n`);
  return exitStatus.fine;
}
