// Runs the unit tests, and those of the CLI in test/windows/, on Windows' Node: under Wine, unless this is Windows.
// Arguments that end in `.test.ts` choose the files. Any other goes to mocha, such as `--grep follow`.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { main, run } from './commands.mjs';
import { root } from './project.mjs';
import { startWine } from './windows/wine.mjs';

const MOCHA = './node_modules/mocha/bin/mocha.js';
const SOURCE_FOLDERS = ['src', 'cli', 'worker', 'extension', 'test'];
const READ_BY_TESTS = ['dist', 'docs', 'README.md', 'LICENSE', 'media', 'package.json'];

const args = process.argv.slice(2);
const chosen = args.filter((arg) => arg.endsWith('.test.ts'));
const forMocha = args.filter((arg) => !chosen.includes(arg));
const files = chosen.length > 0 ? chosen : ['test/unit/**/*.test.ts', 'test/windows/**/*.test.ts'];
const node = (...words) => run(process.execPath, words, { cwd: root });
const asScript = (path) => path.replace(/\.ts$/, '.js');

/** Copies the project as JavaScript, since tsx needs an esbuild binary and the installed one is not Windows'. */
async function transpileInto(folder) {
  for (const name of [...SOURCE_FOLDERS, ...READ_BY_TESTS]) {
    cpSync(join(root, name), join(folder, name), { recursive: true });
  }
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  const entryPoints = SOURCE_FOLDERS.flatMap((name) =>
    readdirSync(join(root, name), { recursive: true }).map((path) => join(root, name, path)),
  ).filter((path) => /(?<!\.d)\.ts$/.test(path) && !path.includes('/kernel/'));

  await build({
    entryPoints,
    outbase: root,
    outdir: folder,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    supported: { 'dynamic-import': false },
    sourcemap: 'inline',
    logLevel: 'error',
  });

  const config = JSON.parse(readFileSync(join(root, '.mocharc.json'), 'utf8'));
  config.require = config.require.filter((name) => name !== 'tsx/cjs').map(asScript);
  // A child process that a failed test left behind must not keep the run from ending.
  config.exit = true;
  // Wine is slow, and in CI it shares the processor with the other tests.
  config.timeout *= 5;
  writeFileSync(join(folder, '.mocharc.json'), JSON.stringify(config));
}

/** The arguments go into the script, where `cmd` cannot misread them. */
function writeRunner(folder) {
  const lines = [
    'process.setSourceMapsEnabled(true);',
    `process.argv.push(...${JSON.stringify([...files.map(asScript), ...forMocha])});`,
    `import('${MOCHA}');`,
  ];
  writeFileSync(join(folder, 'run.js'), lines.join('\n'));
  return join(folder, 'run.js');
}

async function testUnderWine() {
  const scratch = mkdtempSync(join(tmpdir(), 'gzlens-windows-'));
  let wine;
  process.once('exit', () => {
    wine?.stop();
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));

  wine = await startWine(scratch);
  const project = join(scratch, 'project');
  await transpileInto(project);
  const status = await wine.runScript(writeRunner(project));
  if (status !== 0) throw new Error(`The tests on Windows' Node exited with status ${status}.`);
}

await main(async () => {
  await node('scripts/build.mjs');
  await (process.platform === 'win32' ? node(MOCHA, ...files, ...forMocha) : testUnderWine());
});
