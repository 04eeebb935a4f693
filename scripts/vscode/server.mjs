// Starts a private code-server with some extensions installed, and stops it again.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { installCodeServer } from './install.mjs';

const START_TIMEOUT_MS = 300_000;

/** User settings that keep a new profile quiet and off the network. */
export const QUIET_SETTINGS = {
  'chat.disableAIFeatures': true,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'remote.autoForwardPorts': false,
  'telemetry.telemetryLevel': 'off',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
};

/**
 * @typedef {object} Server
 * @property {string} origin Such as `http://127.0.0.1:41235`.
 * @property {string} password
 * @property {string} settingsFile Overrides the user settings. Unlike their own file, code-server watches it.
 * @property {string} logsFolder
 * @property {(folder: string) => string} urlOf The address that opens a folder.
 * @property {Promise<unknown>} exited Settles when the server is gone, for whatever reason.
 * @property {() => Promise<void>} stop
 */

/**
 * Resolves when the server listens, on a free port of 127.0.0.1. It never outlives this process's `exit` event.
 * @param {object} options
 * @param {string} options.scratch An empty folder for the profile; the caller removes it.
 * @param {string[]} options.extensions The `.vsix` files to install.
 * @param {object} [options.settings] User settings, in place of `QUIET_SETTINGS`.
 * @param {Record<string, string>} [options.env] Extra environment, which reaches the extension host.
 * @param {boolean} [options.workspaceTrust] Keep Restricted Mode; otherwise every folder is trusted.
 * @returns {Promise<Server>}
 */
export async function startServer({ scratch, extensions, settings = QUIET_SETTINGS, env, workspaceTrust }) {
  const { node, entry } = await installCodeServer();
  const userData = join(scratch, 'user-data');
  const userSettingsFile = join(userData, 'User', 'settings.json');
  const settingsFile = join(userData, 'Machine', 'settings.json');
  const configFile = join(scratch, 'config.yaml');
  await writeJson(userSettingsFile, settings);
  await writeJson(settingsFile, {});
  await writeFile(configFile, 'auth: password\ncert: false\n');

  // The workbench offers a shell, so even a loopback server needs a password.
  const password = randomBytes(18).toString('base64url');
  const serverEnv = {
    ...inheritedEnvironment(),
    ...env,
    PASSWORD: password,
    EXTENSIONS_GALLERY: '{}',
    XDG_DATA_HOME: join(scratch, 'data'),
  };
  const args = [entry, '--config', configFile, '--user-data-dir', userData];
  args.push('--extensions-dir', join(scratch, 'extensions'));
  await promisify(execFile)(node, [...args, ...extensions.flatMap((vsix) => ['--install-extension', vsix])], {
    env: serverEnv,
  });

  args.push('--bind-addr', '127.0.0.1:0', '--disable-telemetry', '--disable-update-check', '--disable-proxy');
  if (!workspaceTrust) args.push('--disable-workspace-trust');
  const child = spawn(node, args, {
    env: serverEnv,
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: process.platform !== 'win32', // A process group of its own, to be ended as one.
  });
  const exited = once(child, 'exit');
  const kill = () => killTree(child.pid);
  process.once('exit', kill);
  const stop = async () => {
    process.off('exit', kill);
    kill();
    await exited;
  };

  try {
    const origin = await announcedOrigin(child);
    const urlOf = (folder) => `${origin}/?folder=${encodeURIComponent(folder)}`;
    return { origin, password, settingsFile, logsFolder: join(userData, 'logs'), urlOf, exited, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function writeJson(path, value) {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, JSON.stringify(value, null, 2));
}

/** Leaves out what would override the port or the password, or hand the call to a VS Code that is running. */
function inheritedEnvironment() {
  const overriding = /^(VSCODE_|CODE_SERVER_|ELECTRON_|HASHED_PASSWORD$|PORT$|LOG_LEVEL$)/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !overriding.test(name)));
}

function announcedOrigin(child) {
  return new Promise((resolve, reject) => {
    let output = '';
    const fail = (reason) => {
      clearTimeout(timer);
      reject(new Error(`code-server ${reason}. Its output:\n${output}`));
    };
    const timer = setTimeout(fail, START_TIMEOUT_MS, `did not listen within ${START_TIMEOUT_MS / 1000} s`);
    const read = (chunk) => {
      output = (output + chunk).slice(-10_000);
      const origin = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(output)?.[1];
      if (!origin) return;
      clearTimeout(timer);
      resolve(origin);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.once('close', (status, signal) => fail(`exited early (${signal ?? status})`));
  });
}

function killTree(pid) {
  if (process.platform === 'win32') {
    spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
    return;
  }
  try {
    process.kill(-pid, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}
