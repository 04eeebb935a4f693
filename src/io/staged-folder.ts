/**
 * Writing many files as one step. They are built up in temporary folders, and moved out only when all are on the disk.
 *
 * Each folder that the target has already gets a temporary folder of its own. A move then never crosses file systems,
 * and a file is made under the rules of the folder that it ends up in: letter case, group and default permissions.
 */
import { appendFile, mkdir, readFile, rm, rmdir, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, toNamespacedPath } from 'node:path';
import type { OutputOptions } from './output';
import { Stage, type TemporaryFolders } from './stage';
import { explained, systemCode } from './system-error';
import { temporaryName } from './temporary-name';

/** Makes the folder if need be. Failure or cancellation before `produce` commits the stage leaves it as it was. */
export async function writeFolder<T>(
  folder: string,
  options: OutputOptions,
  produce: (stage: Stage) => Promise<T>,
): Promise<T> {
  const fail = explained('write', folder);
  const firstMade = await mkdir(resolve(folder), { recursive: true }).catch(async (error: unknown) => {
    // On Windows it fails for the root of a drive, although that is there.
    if ((await stat(folder).catch(() => undefined))?.isDirectory()) return undefined;
    return fail(systemCode(error) === 'EEXIST' ? { code: 'ENOTDIR' } : error);
  });
  const temporaries = temporaryFolders(folder, basename(options.temporary ?? temporaryName()));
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
export async function removeStage(folder: string, temporary: string): Promise<void> {
  const name = basename(temporary);
  const list = await readFile(listPath(folder, name), 'utf8').catch(() => '');
  const others = list.split('\0').slice(0, -1);
  for (const path of [...others, '.']) await rm(join(folder, path, name), { recursive: true, force: true });
}

/** The first temporary folder holds a list of the folders that have another, for `removeStage`. */
function listPath(folder: string, name: string): string {
  return join(folder, name, name);
}

function temporaryFolders(root: string, name: string): TemporaryFolders {
  const made = new Set<string>();
  return {
    pathIn: (folder) => join(folder, name),
    async makeIn(folder) {
      if (made.has(folder)) return;
      if (folder !== root) await appendFile(listPath(root, name), `${relative(root, folder)}\0`);
      await mkdir(join(folder, name), { mode: 0o700 }).catch((error: unknown) => {
        // Where case does not count, one folder is reached under several names.
        if (folder === root || systemCode(error) !== 'EEXIST') throw error;
      });
      made.add(folder);
    },
    async remove() {
      for (const folder of [...made].reverse())
        await rm(join(folder, name), { recursive: true, force: true }).catch(() => undefined);
      made.clear();
    },
  };
}

async function removeEmptyFolders(innermost: string, outermost: string): Promise<void> {
  // On Windows `mkdir` may name a folder with the prefix for long paths.
  const { length } = toNamespacedPath(outermost);
  for (let path = innermost; toNamespacedPath(path).length >= length; path = dirname(path))
    await rmdir(path).catch(() => undefined);
}
