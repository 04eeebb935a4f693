/** Writes many files as one step: they are built in temporary folders, and moved once all are written. */
import { mkdir, rmdir, stat } from 'node:fs/promises';
import { basename, dirname, resolve, toNamespacedPath } from 'node:path';
import { explained, systemCode } from '../files/system-error';
import type { OutputOptions } from '../output/output';
import { temporaryName } from '../output/temporary-name';
import { Stage } from './stage';
import { TemporaryFolders } from './temporary-folders';

/** Makes the folder if need be. Failure or cancellation before `produce` commits the stage leaves it as it was. */
export async function writeFolder<T>(
  folder: string,
  options: OutputOptions & { threads?: number },
  produce: (stage: Stage) => Promise<T>,
): Promise<T> {
  const fail = explained('write', folder);
  const firstMade = await mkdir(resolve(folder), { recursive: true }).catch(async (error: unknown) => {
    // On Windows `mkdir` fails for the root of a drive, although that exists.
    if ((await stat(folder).catch(() => undefined))?.isDirectory()) return undefined;
    return fail(systemCode(error) === 'EEXIST' ? { code: 'ENOTDIR' } : error);
  });
  const temporaries = new TemporaryFolders(folder, basename(options.temporary ?? temporaryName()));
  const stage = new Stage(folder, (await stat(resolve(folder)).catch(fail)).dev, temporaries, options);
  try {
    await temporaries.makeIn(folder).catch(fail);
    const result = await produce(stage);
    await stage.close();
    return result;
  } catch (error) {
    await stage.close();
    if (firstMade) await removeEmptyFolders(resolve(folder), firstMade);
    throw error;
  }
}

/** Removes the temporary folders of a write that was killed. */
export function removeStage(folder: string, temporary: string): Promise<void> {
  return new TemporaryFolders(folder, basename(temporary)).removeListed();
}

async function removeEmptyFolders(innermost: string, outermost: string): Promise<void> {
  // On Windows `mkdir` may name a folder with the prefix for long paths.
  const { length } = toNamespacedPath(outermost);
  for (let path = innermost; toNamespacedPath(path).length >= length; path = dirname(path))
    await rmdir(path).catch(() => undefined);
}
