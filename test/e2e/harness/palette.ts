import type { Locator, Page } from 'playwright-core';
import { PATIENCE_MS, retry } from './until';

const STARTUP_TIMEOUT_MS = 3 * PATIENCE_MS;

/** Runs a command by its title, with or without its category and closing ellipsis. */
export async function runCommand(page: Page, title: string): Promise<void> {
  const words = title.replace(/(…|\.\.\.)$/, '');
  const escaped = words.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const label = new RegExp(`(^|: )${escaped}(…|\\.\\.\\.)?$`);
  await retry(async (timeout) => {
    const row = await search(page, words, label, timeout);
    // A click can time out after it has landed, and the command would then run twice. Only finding the row may time out.
    const element = await row.elementHandle({ timeout });
    return element?.evaluate((element: HTMLElement) => {
      const isShowing = element.checkVisibility();
      if (isShowing) element.click();
      return isShowing;
    });
  }, `"${title}" in the Command Palette`);
}

/** The Explorer shows before extensions register, and a file opened that early misses the custom editor. */
export async function waitForExtension(page: Page): Promise<void> {
  await page.locator('.monaco-workbench .part.editor').waitFor({ timeout: STARTUP_TIMEOUT_MS });
  const isListed = (timeout: number) => search(page, 'Gzip Lens', /^Gzip Lens: /, timeout);
  await retry(isListed, 'a "Gzip Lens" command in the Command Palette', STARTUP_TIMEOUT_MS);
  await page.keyboard.press('Escape');
  await page.locator('.quick-input-widget').waitFor({ state: 'hidden' });
}

/**
 * One attempt, which callers repeat: the palette lists the commands that were enabled when it opened,
 * and closes whenever an editor that is still loading takes the focus.
 */
async function search(page: Page, query: string, label: RegExp, timeout: number): Promise<Locator> {
  const widget = page.locator('.quick-input-widget');
  if (await widget.isVisible()) {
    await widget.press('Escape', { timeout });
    await widget.waitFor({ state: 'hidden', timeout });
  }
  await page.keyboard.press('F1');
  await widget.locator('.quick-input-box input').fill(`>${query}`, { timeout });
  const row = widget.locator('.monaco-list-row .label-name').filter({ hasText: label }).first();
  await row.waitFor({ timeout });
  return row;
}
