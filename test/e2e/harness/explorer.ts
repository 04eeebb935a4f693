import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { runCommand } from './palette';
import { until } from './until';

/** Finds a file or folder by its path in the workspace, expanding the folders on the way. */
export async function revealInExplorer(page: Page, folder: string, path: string): Promise<Locator> {
  const tree = page.locator('.explorer-folders-view');
  if (!(await tree.isVisible())) await runCommand(page, 'View: Show Explorer');

  let item = tree;
  const names = path.split('/');
  for (const [depth, name] of names.entries()) {
    if ((await item.getAttribute('aria-expanded')) === 'false') await item.click();
    const label = page.locator('.label-name').getByText(name, { exact: true });
    item = tree.locator(`.monaco-list-rows > [aria-level="${depth + 1}"]`).filter({ has: label });
    const parent = join(folder, ...names.slice(0, depth));
    await until(
      async () =>
        (await isSettled(item, parent)) ||
        ((await refreshAndScrollTo(page, tree, item)) && isSettled(item, parent)),
      `${path} in the Explorer`,
    );
  }
  return item;
}

/** Rows are reused for other files as siblings arrive, so a click is safe only once all of them are listed. */
async function isSettled(item: Locator, parent: string): Promise<boolean> {
  const siblings = (await readdir(parent)).filter((name) => name !== '.git');
  return item.and(item.page().locator(`[aria-setsize="${siblings.length}"]`)).isVisible();
}

/** The tree renders only the rows in view, and may not have noticed a new file. */
async function refreshAndScrollTo(page: Page, tree: Locator, item: Locator): Promise<boolean> {
  await tree.hover();
  await page.locator('.part.sidebar').getByRole('button', { name: 'Refresh Explorer' }).click();
  await tree.hover();

  const renderedRows = () =>
    tree.locator('.monaco-list-rows').evaluate(async (rows) => {
      await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
      return rows.getAttribute('style');
    });
  for (const direction of [1, -1]) {
    let before;
    let after = await renderedRows();
    do {
      if (await item.isVisible()) return true;
      await page.mouse.wheel(0, direction * 400);
      before = after;
      after = await renderedRows();
    } while (after !== before);
  }
  return false;
}
