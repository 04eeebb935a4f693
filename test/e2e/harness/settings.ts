import { readFile, writeFile } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Page } from 'playwright-core';
import { QUIET_SETTINGS } from '../../../scripts/vscode/server.mjs';
import { until } from './until';

export const THEMES = {
  light: { name: 'Light Modern', className: 'vs' },
  dark: { name: 'Dark Modern', className: 'vs-dark' },
  'high-contrast': { name: 'Default High Contrast', className: 'hc-black' },
};

const TITLE = '${rootName}';
const ZERO_WIDTH_SPACE = '\u200b';

export const TEST_SETTINGS = {
  ...QUIET_SETTINGS,
  'explorer.compactFolders': false,
  'files.simpleDialog.enable': true,
  'security.workspace.trust.startupPrompt': 'never',
  'window.autoDetectColorScheme': false,
  'window.dialogStyle': 'custom',
  'window.title': TITLE,
  'workbench.colorTheme': THEMES.dark.name,
  'workbench.reduceMotion': 'on',
  'workbench.tips.enabled': false,
};

/**
 * The user's settings file. VS Code gives no sign that it has read a change, so each write also puts its
 * revision number in the window title, as that many invisible characters, and waits to see it there.
 */
export class UserSettings {
  private revision = 0;

  constructor(
    private readonly page: Page,
    private readonly file: string,
    private readonly initial: object,
  ) {}

  async merge(settings: object): Promise<void> {
    await this.write({ ...(await this.read()), ...settings });
  }

  /** Also undoes what the extension or the Settings editor wrote. */
  async reset(): Promise<void> {
    const current = { ...(await this.read()), 'window.title': TITLE };
    if (!isDeepStrictEqual(current, this.initial)) await this.write(this.initial);
  }

  private async read(): Promise<object> {
    return JSON.parse(await readFile(this.file, 'utf8'));
  }

  private async write(settings: object): Promise<void> {
    const marker = ZERO_WIDTH_SPACE.repeat(++this.revision);
    await writeFile(this.file, JSON.stringify({ ...settings, 'window.title': TITLE + marker }, null, 2));
    await until(async () => (await this.page.title()).includes(marker), 'VS Code to apply the settings');
  }
}
