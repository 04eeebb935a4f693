// Retakes the pictures in docs/images, in a real VS Code: `npm run screenshots`.
import { join } from 'node:path';
import { expectMatch, launch, until } from '../test/e2e/harness';
import { member } from '../test/fixtures/gzip';
import { zip } from '../test/fixtures/zip';
import { main, run } from './commands.mjs';
import { busyDay, logText } from './log-text.mjs';
import { root } from './project.mjs';
import { orderRows } from './table-text.mjs';

const DAY_MS = 24 * 60 * 60 * 1000;
const DAILY_SIZES = [2_460_000, 3_120_000, 2_870_000, 3_390_000, 1_740_000];
const DAMAGED_INDEX = 2;

/** A member a day, one of them with a wrong checksum. */
function dailyLogs(): Buffer {
  const members = DAILY_SIZES.map((size, index) => {
    const start = Date.UTC(2025, 2, 10 + index);
    return member(Buffer.concat([...logText(size, { seed: index + 1, start })]), {
      name: `shop-${new Date(start).toISOString().slice(0, 10)}.log`,
      comment: 'rotated on web-1',
      mtime: (start + DAY_MS) / 1000 - 1,
      crc: index === DAMAGED_INDEX ? 0x5c1e07a4 : undefined,
    });
  });
  return Buffer.concat(members);
}

function site(): Buffer {
  return zip([
    { name: 'logs/access.log', content: Buffer.concat([...logText(400_000)]), comment: 'from web-1' },
    { name: 'logs/shop.log.gz', content: dailyLogs(), method: 0 },
    { name: 'public/index.html', content: '<!doctype html>\n<title>Shop</title>\n' },
    { name: 'README.md', content: '# Shop\n' },
  ]);
}

void main(async () => {
  await run(process.execPath, ['scripts/package.mjs'], { cwd: root });
  const vscode = await launch({ settings: { 'breadcrumbs.enabled': false } });
  try {
    await vscode.page.setViewportSize({ width: 1200, height: 720 });
    await vscode.write('shop.log.gz', dailyLogs());
    await (await vscode.explorerItem('shop.log.gz')).dblclick();
    await vscode.run('View: Toggle Primary Side Bar Visibility');

    const page = vscode.editorPage();
    await expectMatch(page.locator('.health'), /Damaged/);
    await page.locator(`#members-${DAMAGED_INDEX}`).click();
    await expectMatch(page.locator('.header-panel'), /mismatch/);
    await expectMatch(page.locator('.active .text'), /^2025-03-12/);
    await vscode.page.screenshot({ path: join(root, 'docs/images/overview.png') });

    await page.locator('.member-count').click();
    await page.getByRole('button', { name: 'Find' }).click();
    await page.locator('.find-box input').fill('error');
    await expectMatch(page.locator('.find-box .count'), /^[\d,]+ of [\d,]+$/);
    await page.locator('.match.current').waitFor();
    await vscode.page.mouse.move(0, 0);
    await vscode.page.screenshot({ path: join(root, 'docs/images/viewer.png') });

    await vscode.closeAll();
    await vscode.write('site.zip', site());
    await vscode.open('site.zip');
    await vscode.run('View: Toggle Primary Side Bar Visibility');
    await page.locator('#entries .name').filter({ hasText: 'access.log' }).click();
    await page.locator('.line .text').first().waitFor();
    await vscode.page.mouse.move(0, 0);
    await vscode.page.screenshot({ path: join(root, 'docs/images/archive.png') });

    await vscode.closeAll();
    for (const [index, name] of ['web.log.3.gz', 'web.log.2.gz', 'web.log.1', 'web.log'].entries()) {
      const content = Buffer.concat([...busyDay(index)]);
      await vscode.write(name, name.endsWith('.gz') ? member(content) : content);
    }
    await vscode.call(
      (api, path) => api.commands.executeCommand('gzlens.openRotated', api.Uri.file(path)),
      join(vscode.folder, 'web.log'),
    );
    await page.locator('.log-bar[aria-busy=false] .strip').waitFor();
    await vscode.page.keyboard.press('Control+G');
    await page.locator('.go-to-box input').fill('2025-03-12 14:05');
    await vscode.page.keyboard.press('Enter');
    await expectMatch(page.locator('.active .text'), /^2025-03-12T14:05/);
    await until(
      async () => (await page.getByRole('slider').getAttribute('aria-valuetext'))?.includes('03-12'),
      'the mark',
    );
    await vscode.page.screenshot({ path: join(root, 'docs/images/logs.png') });

    await vscode.closeAll();
    await vscode.write('orders.csv.gz', member(Buffer.concat([...orderRows(24_000_000)])));
    await vscode.call(
      (api, path) => api.commands.executeCommand('gzlens.open', api.Uri.file(path)),
      join(vscode.folder, 'orders.csv.gz'),
    );
    await page.getByRole('gridcell', { name: 'returned' }).first().click();
    await vscode.page.keyboard.press('Alt+L');
    await page.locator('.filters .count[aria-busy=false]').waitFor();
    await page.getByRole('gridcell', { name: 'Oslo' }).first().click();
    await page.getByRole('button', { name: 'Summarize the Column' }).click();
    await page.locator('.detail .scope[aria-busy=false]').waitFor();
    await vscode.page.mouse.move(0, 0);
    await vscode.page.screenshot({ path: join(root, 'docs/images/table.png') });
  } finally {
    await vscode.stop();
  }
});
