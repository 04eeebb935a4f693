import assert from 'node:assert/strict';
import { exampleFiles, examplesIn } from '../fixtures/manual';
import { notified, useEmptyFolder } from './actions';
import { expectMatch, workbench } from './harness';
import { runScript } from './harness/driver';
import { inPage } from './viewer';

describe('The manual', () => {
  useEmptyFolder();

  it('has examples that run', async () => {
    const bench = workbench();
    for (const name of ['app.log.gz', 'a.gz', 'b.gz'] as const) await bench.write(name, exampleFiles[name]);
    const run = (code: string) =>
      runScript(
        bench.folder,
        `const folder = vscode.workspace.workspaceFolders[0].uri;
        const [file, first, second] = ['app.log.gz', 'a.gz', 'b.gz'].map((name) => vscode.Uri.joinPath(folder, name));
        return (async () => { ${code} })();`,
      );
    const [searching, commanding, addressing] = examplesIn('docs/editor.md', 'ts');
    await run(searching);
    await bench.page.locator('.part.sidebar').getByText('No match').waitFor();
    await bench.run('Clear Search Results');
    await run(commanding);
    assert.match(await notified('intact'), /All 2 files/);
    await expectMatch(inPage('.header-panel'), /b\.log/);
    assert.equal(
      await run(`const uri = ${addressing} return (await vscode.workspace.openTextDocument(uri)).getText();`),
      'part 2\n',
    );
  });

  it('has a walkthrough whose pictures show', async () => {
    const { page } = workbench();
    await workbench().call((vscode) =>
      vscode.commands.executeCommand('workbench.action.openWalkthrough', 'gzlens.gzlens#start'),
    );
    for (const title of ['Read and search at any size', 'Browse and edit archives']) {
      await page.locator('.getting-started-step').filter({ hasText: title }).getByText(title).click();
      await page.waitForFunction(
        () => document.querySelector<HTMLImageElement>('.getting-started-media img')?.naturalWidth,
      );
    }
    await workbench().screenshot('walkthrough');
  });
});
