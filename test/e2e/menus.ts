// What the tests do with VS Code's menus.
import type { Locator, Page } from 'playwright-core';
import { retry } from './harness';

type Button = 'left' | 'right';

const items = (page: Page): Locator => page.locator('.monaco-menu .action-label:not(.separator)');

/**
 * One attempt, which callers repeat. A menu lists what was enabled when it opened, and closes when a page takes the
 * focus, so one that lacks an entry is closed and opened again.
 */
async function openAnew(target: Locator, button: Button, timeout: number): Promise<void> {
  const page = target.page();
  if ((await items(page).count()) > 0) {
    await page.keyboard.press('Escape');
    await items(page).first().waitFor({ state: 'detached', timeout });
  }
  await target.click({ button, timeout });
  await items(page).first().waitFor({ timeout });
}

/** Opens the context menu of an element, or with `left` the menu of a button, and gives its entries. */
export function openMenu(target: Locator, button: Button = 'right'): Promise<string[]> {
  return retry(async (timeout) => {
    await openAnew(target, button, timeout);
    const labels = await items(target.page()).allTextContents();
    return labels.length > 0 && labels;
  }, 'a menu');
}

/** Picks an entry of the menu that `openMenu` would open. One in a submenu is given as `Submenu > Entry`. */
export async function chooseInMenu(target: Locator, entry: string, button: Button = 'right'): Promise<void> {
  const page = target.page();
  await retry(async (timeout) => {
    await openAnew(target, button, timeout);
    for (const label of entry.split(' > ')) {
      await items(page).getByText(label, { exact: true }).hover({ timeout });
      // A menu ignores the mouse for a moment after it opens, and takes the keyboard at once.
      await page.keyboard.press('Enter');
    }
    return true;
  }, `"${entry}" in a menu`);
}
