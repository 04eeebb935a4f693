import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { FrameLocator, Locator, Page } from 'playwright-core';
import type * as VsCode from 'vscode';
import { root } from '../../../scripts/project.mjs';
import { runScript } from './driver';
import { revealInExplorer } from './explorer';
import { runCommand, waitForExtension } from './palette';
import { THEMES, type UserSettings } from './settings';
import { until } from './until';

export const RESULTS_FOLDER = join(root, 'test-results');

/** A running VS Code, and what a person does with one. */
export class Workbench {
  constructor(
    readonly page: Page,
    /** The open folder, which starts empty. */
    readonly folder: string,
    private readonly settings: UserSettings,
    private readonly logsFolder: string,
    /** Ends the browser and the server, and removes the folder. */
    readonly stop: () => Promise<void>,
    /** Where it keeps seek indexes. */
    readonly cacheFolder: string,
  ) {}

  /** Writes a file into the open folder and returns its path. `name` may hold `/`. */
  async write(name: string, bytes: Uint8Array | string): Promise<string> {
    const path = join(this.folder, name);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, bytes);
    return path;
  }

  /** The row of a file or folder, scrolled into view. */
  explorerItem(name: string): Promise<Locator> {
    return revealInExplorer(this.page, this.folder, name);
  }

  /** Clicks a file once in the Explorer, which opens it as a preview. */
  async open(name: string): Promise<void> {
    await (await this.explorerItem(name)).click();
  }

  /** Picks a command in the palette, without waiting for it to finish. */
  run(paletteTitle: string): Promise<void> {
    return runCommand(this.page, paletteTitle);
  }

  /** Calls a function in the extension host. It sees nothing around it, and its arguments and result pass as JSON. */
  call<Args extends unknown[], Result>(
    work: (vscode: typeof VsCode, ...args: Args) => Result,
    ...args: Args
  ): Promise<Awaited<Result>> {
    return runScript(this.folder, `return (${work})(vscode, ...${JSON.stringify(args)})`);
  }

  /** Starts a command by its id, which is quicker than the palette. */
  private start(command: string): Promise<void> {
    return this.call((vscode, command) => void vscode.commands.executeCommand(command), command);
  }

  /** The page of the custom editor in view. */
  editorPage(): FrameLocator {
    return this.page.locator('iframe.webview:visible').contentFrame().frameLocator('#active-frame');
  }

  /** The rendered lines of the text editor whose URI contains `uriPart`. */
  documentLines(uriPart: string): Locator {
    return this.page.locator(`.monaco-editor[data-uri*=${JSON.stringify(uriPart)}] .view-line`);
  }

  tabs(): Locator {
    return this.page.locator('.part.editor .tab');
  }

  /** Waits for a notification that contains `text`. */
  async notification(text: string | RegExp): Promise<Locator> {
    const message = this.page.locator('.notification-list-item-message').filter({ hasText: text });
    const item = this.page.locator('.notification-list-item:visible').filter({ has: message }).first();
    await item.waitFor();
    return item;
  }

  /** Merges into the user settings, and waits until VS Code has applied them. */
  configure(settings: object): Promise<void> {
    return this.settings.merge(settings);
  }

  async theme(kind: keyof typeof THEMES): Promise<void> {
    const { name, className } = THEMES[kind];
    await this.configure({ 'workbench.colorTheme': name });
    await this.page.locator(`.monaco-workbench.${className}`).waitFor();
  }

  /** Reloads the window, which starts a new extension host. */
  async reload(): Promise<void> {
    const reloaded = this.page.waitForEvent('load');
    await Promise.all([reloaded, this.run('Developer: Reload Window')]);
    await waitForExtension(this.page);
  }

  /** Whether this unsaved text has been put on disk, from where a reload takes it. Backups are always UTF-8. */
  async hasBackupOf(text: string): Promise<boolean> {
    const backups = await readdir(join(this.logsFolder, '../User/Backups'), {
      recursive: true,
      withFileTypes: true,
    });
    // VS Code can remove a backup between the listing and the read.
    const contents = await Promise.allSettled(
      backups
        .filter((entry) => entry.isFile())
        .map((entry) => readFile(join(entry.parentPath, entry.name), 'utf8')),
    );
    return contents.some((content) => content.status === 'fulfilled' && content.value.includes(text));
  }

  /** Closes every editor, discarding unsaved changes. */
  async closeAll(): Promise<void> {
    if ((await this.tabs().count()) === 0) return;
    await this.start('workbench.action.closeAllEditors');
    const discard = this.page.locator('.monaco-dialog-box').getByRole('button', { name: "Don't Save" });
    await until(async () => {
      if (await discard.isVisible()) await discard.click();
      return (await this.tabs().count()) === 0;
    }, 'all editors to close');
  }

  /** Takes away the dialogs, editors, panel, notifications and settings that a test left. Files stay. */
  async reset(): Promise<void> {
    const popups = this.page.locator('.monaco-dialog-box, .quick-input-widget, .monaco-menu');
    await until(async () => {
      if ((await popups.filter({ visible: true }).count()) === 0) return true;
      await this.page.keyboard.press('Escape');
    }, 'dialogs and menus to close');
    await this.closeAll();
    if (await this.page.locator('.part.panel').isVisible()) await this.start('workbench.action.closePanel');
    await this.call((vscode) => vscode.commands.executeCommand('notifications.clearAll'));
    await this.settings.reset();
  }

  /** Saves `test-results/<name>.png` and returns its path. */
  async screenshot(name: string): Promise<string> {
    const path = join(RESULTS_FOLDER, `${name}.png`);
    await this.page.screenshot({ path });
    return path;
  }

  /** The logs of every extension host so far (a reload starts a new one), oldest first. */
  async extensionHostLog(): Promise<string> {
    const paths = await readdir(this.logsFolder, { recursive: true });
    const logs = paths
      .filter((path) => basename(path) === 'remoteexthost.log')
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .map((path) => readFile(join(this.logsFolder, path), 'utf8'));
    return (await Promise.all(logs)).join('');
  }
}
