// Provides the browser that shows code-server's workbench to the end-to-end tests.
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { chromium } from 'playwright-core';
import { run } from '../commands.mjs';
import { findProgram } from '../find-program.mjs';

/**
 * The path of a Chromium or Chrome, installing one if the machine has none.
 * @returns {Promise<string>}
 */
export async function provideChromium() {
  const { CHROME_PATH } = process.env;
  if (CHROME_PATH) {
    const chosen = findProgram(resolve(CHROME_PATH), CHROME_PATH);
    if (!chosen)
      throw new Error(`CHROME_PATH is ${CHROME_PATH}, which is not a program. Correct or unset it.`);
    return chosen;
  }

  const present = findChromium();
  if (present) return present;

  let cause;
  try {
    await installChromium();
  } catch (error) {
    cause = error;
  }
  const installed = findChromium();
  if (installed) return installed;
  throw new Error(
    'The end-to-end tests need Chromium or Chrome; none was found and none could be installed. ' +
      'Install one (on Debian: `sudo apt-get install chromium`), or set CHROME_PATH to its executable.',
    { cause },
  );
}

function findChromium() {
  const { PROGRAMFILES, LOCALAPPDATA } = process.env;
  const windowsRoots = [PROGRAMFILES, process.env['PROGRAMFILES(X86)'], LOCALAPPDATA].filter(Boolean);
  return findProgram(
    'chromium',
    'google-chrome',
    'google-chrome-stable',
    'chromium-browser',
    '/usr/bin/chromium',
    '/opt/google/chrome/chrome',
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    ...windowsRoots.map((root) => join(root, 'Google/Chrome/Application/chrome.exe')),
    chromium.executablePath(),
  );
}

async function installChromium() {
  if (process.getuid?.() === 0 && findProgram('apt-get')) {
    console.log("No Chromium or Chrome found: installing the system's chromium package");
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    const packages = ['chromium', 'fonts-dejavu-core'];
    await run('apt-get', ['update', '-qq'], { env });
    await run('apt-get', ['install', '-qq', '--no-install-recommends', ...packages], { env });
  } else {
    console.log("No Chromium or Chrome found: downloading Playwright's");
    const playwright = dirname(createRequire(import.meta.url).resolve('playwright-core/package.json'));
    await run(process.execPath, [join(playwright, 'cli.js'), 'install', '--no-shell', 'chromium']);
  }
}
