// Keeps the large programs that the tests need in a per-user cache, which all clones share.
import { existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { run } from './commands.mjs';

export function toolsFolder() {
  const { GZLENS_TOOLS_DIR, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (GZLENS_TOOLS_DIR) return resolve(GZLENS_TOOLS_DIR);
  const caches = { win32: LOCALAPPDATA, darwin: join(homedir(), 'Library/Caches') };
  return join(caches[process.platform] || XDG_CACHE_HOME || join(homedir(), '.cache'), 'gzlens-tools');
}

/**
 * Installs a tool on first use. The work happens in a staging folder that is renamed when complete, so
 * an interrupted or concurrent install is never mistaken for a finished one.
 * @param {string} name The tool's folder in the cache.
 * @param {string} file A file that the install makes, relative to that folder.
 * @param {(folder: string) => Promise<void>} install Makes the folder and fills it.
 * @returns {Promise<string>} The path of `file`.
 */
export async function installOnce(name, file, install) {
  const tools = toolsFolder();
  const target = join(tools, name);
  const path = join(target, file);
  if (existsSync(path)) return path;

  console.log(`Installing ${target} (once)`);
  await mkdir(tools, { recursive: true });
  await removeAbandonedStaging(tools);
  const staging = join(tools, `staging-${process.pid}`);
  try {
    await install(staging);
    if (!existsSync(path)) {
      await rm(target, { recursive: true, force: true });
      await rename(staging, target);
    }
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
  return path;
}

/**
 * Makes a folder that holds conda-forge's build of Node. No channel from the user's settings is consulted.
 * @param {string} micromamba
 * @param {string} folder
 * @param {string} major
 * @param {string[]} [flags]
 */
export function installCondaNode(micromamba, folder, major, flags = []) {
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  return run(micromamba, [
    'create',
    '--yes',
    '--quiet',
    '--prefix',
    folder,
    ...channel,
    ...flags,
    `nodejs=${major}`,
  ]);
}

async function removeAbandonedStaging(tools) {
  for (const name of await readdir(tools)) {
    const owner = Number(/^staging-(\d+)$/.exec(name)?.[1]);
    if (owner && (owner === process.pid || !isRunning(owner))) {
      await rm(join(tools, name), { recursive: true, force: true });
    }
  }
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code === 'EPERM';
  }
}
