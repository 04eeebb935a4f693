import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { npm } from './commands.mjs';
import { root } from './project.mjs';

/** Runs `npm ci` unless the last install is newer than the lockfile. */
export async function installDependencies() {
  const installed = join(root, 'node_modules/.package-lock.json');
  const lockfile = join(root, 'package-lock.json');
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(lockfile).mtimeMs) return;
  await npm(['ci', '--no-audit', '--no-fund'], { cwd: root });
}
