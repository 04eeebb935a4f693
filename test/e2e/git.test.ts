import { execFileSync } from 'node:child_process';
import { join, member } from '../fixtures/gzip';
import { useEmptyFolder } from './actions';
import { expectTexts, retry, workbench } from './harness';

describe('A changed .gz in git', () => {
  useEmptyFolder();

  it('shows the committed content beside the working copy', async () => {
    const bench = workbench();
    const git = (...args: string[]) =>
      execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', ...args], {
        cwd: `${bench.folder}/repo`,
      });
    const path = await bench.write('repo/a.txt.gz', member('committed\n'));
    git('init', '-q');
    git('add', '.');
    git('commit', '-qm', 'First');
    await bench.write('repo/a.txt.gz', join(member('changed\n')));
    await bench.call(
      (vscode, folder) => vscode.commands.executeCommand('git.openRepository', folder),
      `${bench.folder}/repo`,
    );
    const pages = bench.page.locator('iframe.webview:visible');
    await retry(async (timeout) => {
      await bench.call(
        (vscode, path) => vscode.commands.executeCommand('git.openChange', vscode.Uri.file(path)),
        path,
      );
      await pages.nth(1).waitFor({ timeout });
      return true;
    }, 'the diff');
    const sides = await Promise.all(
      (await pages.all()).map(async (page) => ({ page, left: (await page.boundingBox())!.x })),
    );
    const [before, after] = sides
      .sort((a, b) => a.left - b.left)
      .map(({ page }) => page.contentFrame().frameLocator('#active-frame').locator('.line .text'));
    await expectTexts(before, ['committed']);
    await expectTexts(after, ['changed']);
    await bench.screenshot('git');
  });
});
