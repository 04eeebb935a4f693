// Mocha's root hooks. A workbench takes many seconds to appear, so all tests share one.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { launch } from './launch';
import { RESULTS_FOLDER, type Workbench } from './workbench';

/** Long enough for a first run, which installs code-server. */
const LAUNCH_TIMEOUT_MS = 20 * 60_000;
const RESET_TIMEOUT_MS = 10 * 60_000;

interface HookContext {
  timeout(ms: number): unknown;
  currentTest?: { state?: string; fullTitle(): string };
}

let shared: Workbench | undefined;

export function workbench(): Workbench {
  if (!shared) {
    throw new Error('No workbench is running. Call workbench() inside a test, under `npm test -- --e2e`.');
  }
  return shared;
}

export const mochaHooks = {
  async beforeAll(this: HookContext): Promise<void> {
    this.timeout(LAUNCH_TIMEOUT_MS);
    shared = await launch();
  },

  async afterEach(this: HookContext): Promise<void> {
    this.timeout(RESET_TIMEOUT_MS);
    if (this.currentTest?.state === 'failed') await saveEvidence(this.currentTest.fullTitle());
    await workbench().reset();
  },

  async afterAll(this: HookContext): Promise<void> {
    this.timeout(RESET_TIMEOUT_MS);
    await shared?.stop();
    shared = undefined;
  },
};

async function saveEvidence(testTitle: string): Promise<void> {
  const name = `failed-${testTitle.toLowerCase().replace(/[^a-z0-9]+/g, '-')}`.slice(0, 150);
  await mkdir(RESULTS_FOLDER, { recursive: true });
  await writeFile(join(RESULTS_FOLDER, `${name}.log`), await workbench().extensionHostLog());
  await workbench().screenshot(name);
}
