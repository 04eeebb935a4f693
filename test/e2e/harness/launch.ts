import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';
import { vsixPath } from '../../../scripts/project.mjs';
import { provideChromium } from '../../../scripts/vscode/chromium.mjs';
import { startServer, type Server } from '../../../scripts/vscode/server.mjs';
import { packageDriver } from './driver';
import { waitForExtension } from './palette';
import { TEST_SETTINGS, UserSettings } from './settings';
import { PATIENCE_MS } from './until';
import { Workbench } from './workbench';

export interface LaunchOptions {
  /** The extension to install; by default, what `npm run package` wrote. */
  vsix?: string;
  /** User settings to start with. */
  settings?: object;
  /** Open the folder in Restricted Mode. */
  restricted?: boolean;
  /** To share with another window. */
  cacheFolder?: string;
}

const BROWSER_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** Starts VS Code on an empty scratch folder, and resolves once the extension's commands are there. */
export async function launch(options: LaunchOptions = {}): Promise<Workbench> {
  const vsix = resolve(options.vsix ?? vsixPath);
  if (!existsSync(vsix)) throw new Error(`${vsix} does not exist: run \`npm run package\` first.`);
  const executablePath = await provideChromium();

  const scratch = await realpath(await mkdtemp(join(tmpdir(), 'gzlens-e2e-')));
  const folder = join(scratch, 'workspace');
  const cacheFolder = options.cacheFolder ?? join(scratch, 'cache');
  let server: Server | undefined;
  let browser: Browser | undefined;
  const stop = async (): Promise<void> => {
    await browser?.close();
    await server?.stop();
    await rm(scratch, { recursive: true, force: true, maxRetries: 5 });
  };

  try {
    await mkdir(folder);
    await mkdir(`${folder}.scripts`);
    server = await startServer({
      scratch,
      extensions: [vsix, await packageDriver(scratch)],
      settings: { ...TEST_SETTINGS, ...options.settings },
      env: { GZLENS_CACHE_DIR: cacheFolder },
      workspaceTrust: options.restricted,
    });
    browser = await chromium.launch({
      executablePath,
      args: BROWSER_FLAGS,
      timeout: 2 * PATIENCE_MS,
      ignoreDefaultArgs: ['--hide-scrollbars'],
    });
    const page = await logIn(browser, server);
    await page.goto(server.urlOf(folder));
    await waitForExtension(page);
    const settings = new UserSettings(page, server.settingsFile);
    return new Workbench(page, folder, settings, server.logsFolder, stop, cacheFolder);
  } catch (error) {
    await stop();
    throw error;
  }
}

async function logIn(browser: Browser, { origin, password }: Server): Promise<Page> {
  const context = await browser.newContext({
    viewport: { width: 1400, height: 900 },
    locale: 'en-US',
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  context.setDefaultTimeout(PATIENCE_MS);
  const response = await context.request.post(`${origin}/login`, { form: { password }, maxRedirects: 0 });
  if (response.status() !== 302) throw new Error(`code-server refused the login (${response.status()}).`);
  return context.newPage();
}
