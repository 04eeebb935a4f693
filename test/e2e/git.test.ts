import { execFileSync } from 'node:child_process';
import { join, member } from '../fixtures/gzip';
import { useEmptyFolder } from './actions';
import { expectDiff } from './diffs';
import { retry, workbench } from './harness';

describe('A changed .gz in git', () => {
  useEmptyFolder();

  it('opens as a text diff of the committed content and the working copy', async () => {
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
    await retry(async (timeout) => {
      await bench.call(
        (vscode, path) => vscode.commands.executeCommand('git.openChange', vscode.Uri.file(path)),
        path,
      );
      await bench.tabs().filter({ hasText: 'Working Tree' }).first().waitFor({ timeout });
      return true;
    }, 'the diff');
    await expectDiff('committed\n', 'changed\n');
    await bench.screenshot('git');

    await bench.write('repo/a.txt.gz', member('changed again\n'));
    await expectDiff('committed\n', 'changed again\n');
  });
});
