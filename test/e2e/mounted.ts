// What the tests of Open as Folder look at.
import type { Locator, Page } from 'playwright-core';
import { PATIENCE_MS, until } from './harness';

/** The Explorer's row of that name. A folder can have a second one, stuck to the top of the tree, which is left out. */
export function explorerRow(page: Page, name: string): Locator {
  return page
    .locator('.explorer-folders-view .monaco-list-rows > .monaco-list-row')
    .filter({ has: page.locator('.label-name').getByText(name, { exact: true }) });
}

/** Waits, after a reload, until the Explorer shows an entry of a mounted archive. */
export async function waitForMounted(page: Page, entry: string): Promise<void> {
  // In a browser, VS Code loses the folders of a new workspace if their file arrives too early in its start.
  const noFolders = page.getByText('You have not yet added a folder to the workspace');
  const isShown = async () => {
    if (await noFolders.isVisible()) await page.reload();
    return explorerRow(page, entry).isVisible();
  };
  await until(isShown, `${entry} in the Explorer`, 3 * PATIENCE_MS);
}
