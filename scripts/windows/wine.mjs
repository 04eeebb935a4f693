// Runs Windows' Node under Wine, in a prefix (Wine's word for one Windows installation) of its own.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, openSync, readSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { run } from '../commands.mjs';
import { findProgram } from '../find-program.mjs';
import { installCondaNode, installOnce } from '../tools.mjs';

const NODE_MAJOR = '22';
const POLL_MILLISECONDS = 200;

/**
 * Installs what is missing and makes a prefix in `scratch`. Each prefix has a server of its own, so several runs
 * can be under way at once, and `stop` ends the programs of this one only.
 * @param {string} scratch An empty folder; the caller removes it after `stop`.
 * @returns {Promise<{ runScript: (path: string) => Promise<number>, stop: () => void }>}
 */
export async function startWine(scratch) {
  const wine = findProgram('wine', 'wine64');
  const wineserver = findProgram('wineserver', '/usr/lib/wine/wineserver');
  if (!wine || !wineserver) {
    throw new Error(
      'This needs Wine on x86-64: `apt-get install --no-install-recommends wine wine64` on Debian.',
    );
  }
  const node = await installOnce(`node-${NODE_MAJOR}-win32-x64`, 'node.exe', installNode);
  const template = await installOnce('wine-prefix', 'system.reg', async (folder) => {
    const options = { env: environment(folder), stdio: 'ignore' };
    await run(wine, ['wineboot', '-i'], options);
    await run(wine, ['winecfg', '-v', 'win10'], options);
    // The server writes the registry as it ends.
    await run(wineserver, ['--wait'], options);
  });

  const prefix = join(scratch, 'prefix');
  copyPrefix(dirname(template), prefix);
  const env = environment(prefix);
  return {
    runScript: (path) => runScript(path, { wine, node, env }),
    stop: () => void spawnSync(wineserver, ['--kill'], { env }),
  };
}

function installNode(folder) {
  const micromamba = findProgram('micromamba');
  if (!micromamba) {
    throw new Error(
      `This needs micromamba on the PATH, to fetch Windows' Node ${NODE_MAJOR} from conda-forge. ` +
        `Or put node.exe from nodejs.org in ${join(dirname(folder), `node-${NODE_MAJOR}-win32-x64`)}.`,
    );
  }
  return installCondaNode(micromamba, folder, NODE_MAJOR, ['--platform', 'win-64']);
}

/** The overrides keep Wine from offering to download .NET and a browser, and from adding to the desktop's menus. */
function environment(prefix) {
  return {
    ...process.env,
    WINEPREFIX: prefix,
    WINEARCH: 'win64',
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml=;winemenubuilder.exe=d',
    LC_ALL: 'C.UTF-8',
  };
}

/** Making a prefix is slow, and nearly all of it is `C:\windows`, which a link shares. */
function copyPrefix(from, to) {
  const system = join(from, 'drive_c/windows');
  mkdirSync(to);
  cpSync(from, to, { recursive: true, verbatimSymlinks: true, filter: (path) => path !== system });
  symlinkSync(system, join(to, 'drive_c/windows'));
}

/**
 * Runs a script in its folder, and resolves to its exit status. Windows' Node cannot write to a Unix pipe or
 * terminal, so its output goes to a file that is passed on as it grows.
 */
async function runScript(path, { wine, node, env }) {
  const cwd = dirname(path);
  const log = join(cwd, 'output.txt');
  writeFileSync(log, '');
  writeFileSync(join(cwd, 'run.cmd'), '@"%GZLENS_NODE%" "%GZLENS_SCRIPT%" >> output.txt 2>&1 < NUL\r\n');
  const child = spawn(wine, ['cmd', '/c', 'run.cmd'], {
    cwd,
    env: { ...env, GZLENS_NODE: windowsPath(node), GZLENS_SCRIPT: windowsPath(path) },
    stdio: 'ignore',
  });
  const exited = once(child, 'exit');

  const descriptor = openSync(log, 'r');
  for (let outcome; ; outcome = await Promise.race([exited, sleep(POLL_MILLISECONDS)])) {
    passOn(descriptor);
    if (outcome) return outcome[0] ?? 1;
  }
}

function passOn(descriptor) {
  for (;;) {
    const bytes = Buffer.alloc(65536);
    const count = readSync(descriptor, bytes);
    if (count === 0) return;
    process.stdout.write(bytes.subarray(0, count));
  }
}

/** Wine shows the Unix root as drive Z. */
function windowsPath(path) {
  return `Z:${path.replaceAll('/', '\\')}`;
}
