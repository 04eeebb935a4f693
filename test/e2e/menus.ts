// What the tests do with VS Code's menus.
import type { Locator } from 'playwright-core';
import { retry, workbench } from './harness';

const items = (): Locator => workbench().page.locator('.monaco-menu .action-label:not(.separator)');

/** Opens the context menu of an element of the page, or with `left` the menu of a button. */
export async function openMenu(target: Locator, button: 'left' | 'right' = 'right'): Promise<string[]> {
  await retry(async (timeout) => {
    // The menu of an earlier try may have come late.
    if ((await items().count()) === 0) await target.click({ button, timeout });
    await items().first().waitFor({ timeout });
    return true;
  }, 'a menu');
  return items().allTextContents();
}

/** A menu ignores the mouse for a moment after it opens, and takes the keyboard at once. */
export async function chooseInMenu(target: Locator, label: string, button?: 'left'): Promise<void> {
  const { page } = workbench();
  await openMenu(target, button);
  await items().getByText(label, { exact: true }).hover();
  await page.keyboard.press('Enter');
}
