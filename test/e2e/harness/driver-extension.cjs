// A second extension, which runs the scripts that a test leaves beside the open folder. See driver.ts.
const { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const vscode = require('vscode');

async function answer(path) {
  const script = readFileSync(path, 'utf8');
  rmSync(path);
  // tsx wraps named functions in calls of `__name`.
  const run = async () =>
    new Function('vscode', 'require', '__name', script)(vscode, require, (value) => value);
  const outcome = await run().then(
    (value) => ({ value }),
    (error) => ({ error: error.message }),
  );
  writeFileSync(`${path}.part`, JSON.stringify(outcome));
  renameSync(`${path}.part`, `${path}.json`);
}

exports.activate = () => {
  // It stands for another editor that claims a name which ours does too.
  vscode.window.registerCustomEditorProvider('driver.editor', {
    openCustomDocument: (uri) => ({ uri, dispose: () => undefined }),
    resolveCustomEditor: (document, panel) => void (panel.webview.html = '<p id="driver">Another editor</p>'),
  });
  const mailbox = `${vscode.workspace.workspaceFolders[0].uri.fsPath}.scripts`;
  setInterval(() => {
    for (const name of readdirSync(mailbox)) if (name.endsWith('.js')) void answer(join(mailbox, name));
  }, 50);
};
