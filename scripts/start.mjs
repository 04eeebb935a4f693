// Installs what is missing, builds, and opens samples/ with the extension loaded: in desktop VS Code when
// `code` is on the PATH, else in code-server. `--browser` picks code-server in either case.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { main, run } from './commands.mjs';
import { installDependencies } from './dependencies.mjs';
import { findProgram } from './find-program.mjs';
import { root, vsixPath } from './project.mjs';
import { startServer } from './vscode/server.mjs';

const samples = join(root, 'samples');
const node = (script) => run(process.execPath, [script], { cwd: root });

async function openOnDesktop(code) {
  await run(code, ['--new-window', `--extensionDevelopmentPath=${resolve(root)}`, samples]);
  console.log('Opened samples/ in VS Code, with Gzip Lens loaded in that window.');
}

async function serveToBrowser() {
  await node('scripts/package.mjs');
  const scratch = mkdtempSync(join(tmpdir(), 'gzlens-start-'));
  const removeProfile = () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      // Added last, so it runs after the listener that ends the server.
      process.once('exit', removeProfile);
      process.exit(0);
    });
  }

  try {
    const server = await startServer({ scratch, extensions: [vsixPath] });
    console.log(`\nGzip Lens is running in code-server. Press Ctrl+C to stop it.\n`);
    console.log(`  Address:   ${server.urlOf(samples)}`);
    console.log(`  Password:  ${server.password}\n`);
    await server.exited;
    await server.stop();
    throw new Error('code-server stopped unexpectedly. Run `npm start` again.');
  } finally {
    removeProfile();
  }
}

await main(async () => {
  await installDependencies();
  await node('scripts/build.mjs');
  await node('scripts/samples.mjs');
  const code = process.argv.includes('--browser') ? undefined : findProgram('code');
  await (code ? openOnDesktop(code) : serveToBrowser());
});
