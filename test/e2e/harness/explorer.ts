import type { Locator, Page } from 'playwright-core';
import { runCommand } from './palette';
import { until } from './until';

/** Finds a file or folder by its path in the workspace, expanding the folders on the way. */
export async function revealInExplorer(page: Page, path: string): Promise<Locator> {
  const tree = page.locator('.explorer-folders-view');
  if (!(await tree.isVisible())) await runCommand(page, 'View: Show Explorer');

  let item = tree;
  for (const [depth, name] of path.split('/').entries()) {
    if ((await item.getAttribute('aria-expanded')) === 'false') await item.click();
    const label = page.locator('.label-name').getByText(name, { exact: true });
    item = tree.locator(`.monaco-list-rows > [aria-level="${depth + 1}"]`).filter({ has: label });
    await until(() => refreshAndScrollTo(page, tree, item), `${path} in the Explorer`);
  }
  return item;
}

/** The tree renders only the rows in view, and may not have noticed a new file. */
async function refreshAndScrollTo(page: Page, tree: Locator, item: Locator): Promise<boolean> {
  if (await item.isVisible()) return true;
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
