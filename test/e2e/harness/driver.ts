// Lets a test call VS Code's API in the extension host, as another extension would.
import { randomUUID } from 'node:crypto';
import { readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { zip } from '../../fixtures/zip';
import { PATIENCE_MS, until } from './until';

const manifest = {
  name: 'driver',
  publisher: 'tests',
  version: '1.0.0',
  engines: { vscode: '^1.100.0' },
  main: 'main.js',
  activationEvents: ['onStartupFinished'],
  contributes: {
    customEditors: [
      { viewType: 'driver.editor', displayName: 'Driver', selector: [{ filenamePattern: '*.war' }] },
    ],
  },
  capabilities: { untrustedWorkspaces: { supported: true } },
};

export async function packageDriver(folder: string): Promise<string> {
  const main = await readFile(join(__dirname, 'driver-extension.cjs'));
  const path = join(folder, 'driver.vsix');
  await writeFile(
    path,
    zip({ 'extension/package.json': JSON.stringify(manifest), 'extension/main.js': main }),
  );
  return path;
}

/** `script` is the body of a function that has `vscode` and `require`. */
export async function runScript(openFolder: string, script: string) {
  const path = join(`${openFolder}.scripts`, `${randomUUID()}.js`);
  await writeFile(`${path}.new`, script);
  await rename(`${path}.new`, path);
  const { value, error } = JSON.parse(
    await until(() => readFile(`${path}.json`, 'utf8'), 'a script to end', 2 * PATIENCE_MS),
  );
  if (error !== undefined) throw new Error(error);
  return value;
}
