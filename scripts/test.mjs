// Installs what is missing, then runs the unit tests and the end-to-end tests.
// `--unit` or `--e2e` runs one kind only, and `--peers` the tests that need other programs (see .ci/run).
// `--oldest` runs the end-to-end tests in the oldest VS Code that the manifest claims.
// Any other argument goes to mocha, such as `--grep hover`.
import { main, run } from './commands.mjs';
import { installDependencies } from './dependencies.mjs';
import { root } from './project.mjs';

const kinds = {
  '--unit': ['test/unit/**/*.test.ts'],
  '--peers': ['test/peers/**/*.test.ts'],
  '--e2e': [
    '--require',
    'tsx/cjs',
    '--require',
    'test/e2e/harness/hooks.ts',
    '--timeout',
    '900000',
    'test/e2e/**/*.test.ts',
  ],
};
if (process.argv.includes('--oldest')) process.env.GZLENS_VSCODE = 'oldest';
const args = process.argv.slice(2).map((arg) => (arg === '--oldest' ? '--e2e' : arg));
const chosen = args.filter((arg) => arg in kinds);
const forMocha = args.filter((arg) => !(arg in kinds));
const node = (...words) => run(process.execPath, words, { cwd: root });

await main(async () => {
  await installDependencies();
  await node('scripts/package.mjs');
  for (const kind of chosen.length > 0 ? new Set(chosen) : ['--unit', '--e2e']) {
    await node('node_modules/mocha/bin/mocha.js', ...kinds[kind], ...forMocha);
  }
});
