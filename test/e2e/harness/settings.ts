import { writeFile } from 'node:fs/promises';
import type { Page } from 'playwright-core';
import { QUIET_SETTINGS } from '../../../scripts/vscode/server.mjs';
import { retry, until } from './until';

/** Whether the tests run in the oldest VS Code that the manifest claims. */
export const IS_OLDEST = process.env.GZLENS_VSCODE === 'oldest';

export const THEMES = {
  light: { name: IS_OLDEST ? 'Default Light Modern' : 'Light Modern', className: 'vs' },
  dark: { name: IS_OLDEST ? 'Default Dark Modern' : 'Dark Modern', className: 'vs-dark' },
  'high-contrast': { name: 'Default High Contrast', className: 'hc-black' },
};

const TITLE = '${rootName}';
const ZERO_WIDTH_SPACE = '\u200b';

export const TEST_SETTINGS = {
  ...QUIET_SETTINGS,
  'explorer.compactFolders': false,
  'files.autoSave': 'off',
  'files.simpleDialog.enable': true,
  'security.workspace.trust.startupPrompt': 'never',
  'window.autoDetectColorScheme': false,
  'window.dialogStyle': 'custom',
  'window.title': TITLE,
  'workbench.colorTheme': THEMES.dark.name,
  'workbench.editor.useModal': 'off',
  'workbench.reduceMotion': 'on',
  'workbench.tips.enabled': false,
};

/**
 * Settings that a test lays over the user's. VS Code gives no sign that it has read a change, so each write also
 * puts its revision number in the window title, as that many invisible characters, and waits to see it there.
 */
export class UserSettings {
  private revision = 0;
  private overrides = {};

  constructor(
    private readonly page: Page,
    private readonly file: string,
  ) {}

  async merge(settings: object): Promise<void> {
    await this.write({ ...this.overrides, ...settings });
  }

  async reset(): Promise<void> {
    if (Object.keys(this.overrides).length > 0) await this.write({});
  }

  private async write(overrides: object): Promise<void> {
    this.overrides = overrides;
    const marker = ZERO_WIDTH_SPACE.repeat(++this.revision);
    const isApplied = async () => (await this.page.title()).includes(marker);
    // A write is missed while the watcher is starting, as it is after a reload.
    await retry(async (timeout) => {
      await writeFile(this.file, JSON.stringify({ ...overrides, 'window.title': TITLE + marker }, null, 2));
      return until(isApplied, 'the new window title', timeout);
    }, 'VS Code to apply the settings');
  }
}
