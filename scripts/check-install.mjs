// Installs the package into empty folders, from its tarball and from its git repository, and uses it there.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { main, npm, run } from './commands.mjs';
import { root } from './project.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'gzlens-install-'));
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

/** The same program is compiled as an ES module and as CommonJS, against the installed types. */
async function useLibrary(cwd) {
  const programs = ['use.mts', 'use.cts'];
  for (const name of programs) copyFileSync(join(root, 'test/fixtures/installed-use.ts'), join(cwd, name));
  const types = ['--types', 'node', '--typeRoots', join(root, 'node_modules/@types')];
  await run(
    process.execPath,
    [tsc, '--strict', '--module', 'node16', '--lib', 'es2022', ...types, ...programs],
    { cwd },
  );
  for (const name of ['use.mjs', 'use.cjs']) await run(process.execPath, [name], { cwd });
}

function useCommand(cwd) {
  const gzlens = (input, ...args) =>
    execFileSync(join(cwd, 'node_modules/.bin/gzlens'), args, { cwd, input });
  assert.equal(
    gzlens(gzlens('one\ntwo\n', 'compress', '-o', '-'), 'grep', '-n', 't.o', '-').toString(),
    '2:two\n',
  );
}

async function check(name, specifier) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{}');
  await npm(['install', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error', specifier], {
    cwd,
  });
  assert.deepEqual(readdirSync(join(cwd, 'node_modules/gzlens')).sort(), [
    'LICENSE',
    'README.md',
    'dist',
    'docs',
    'package.json',
  ]);
  useCommand(cwd);
  await useLibrary(cwd);
  console.log(`Installed from its ${name}, the command and the library work.`);
}

await main(async () => {
  await npm(['pack', '--loglevel=error', '--pack-destination', scratch], { cwd: root });
  await check('tarball', join(scratch, readdirSync(scratch)[0]));
  await check('repository', `git+${pathToFileURL(root).href}`);
});
rmSync(scratch, { recursive: true, force: true });
