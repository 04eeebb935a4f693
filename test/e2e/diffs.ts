// What the tests of comparisons look at.
import { eventually, tabNames } from './actions';
import { workbench } from './harness';

/** Waits until the one diff that is open is a text diff of these two texts, in which something is marked if they differ. */
export async function expectDiff(original: string, modified: string): Promise<void> {
  const bench = workbench();
  await eventually(
    () =>
      bench.call(async (vscode) => {
        const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
        if (!(input instanceof vscode.TabInputTextDiff)) return null;
        const documents = [input.original, input.modified].map((uri) =>
          vscode.workspace.openTextDocument(uri),
        );
        return (await Promise.all(documents)).map((document) => document.getText());
      }),
    [original, modified],
  );
  const marks = bench.page.locator('.monaco-diff-editor').locator('.line-insert, .line-delete');
  if (original !== modified) await marks.first().waitFor({ state: 'attached' });
  await eventually(async () => (await tabNames()).filter((name) => /↔|\(/.test(name)).length, 1);
}
