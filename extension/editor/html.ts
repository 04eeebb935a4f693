import { randomBytes } from 'node:crypto';
import { Uri, type Webview } from 'vscode';

/** What a tab shows while it is not yet known whether it will be a page. */
export function openingHtml(): string {
  return shell("default-src 'none'");
}

/** The page's shell. Nothing from the file goes into it, and only our own bundle may load or run. */
export function pageHtml(webview: Webview, bundleFolder: Uri): string {
  const asset = (name: string): string => webview.asWebviewUri(Uri.joinPath(bundleFolder, name)).toString();
  const nonce = randomBytes(16).toString('hex');
  const own = webview.cspSource;
  return shell(
    `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${own}; font-src ${own}; img-src blob:; base-uri 'none'; form-action 'none'`,
    `<link rel="stylesheet" href="${asset('webview.css')}" />`,
    `<script nonce="${nonce}" src="${asset('webview.js')}"></script>`,
  );
}

/** The script removes the word "Opening" when it has loaded. */
function shell(policy: string, styles = '', script = ''): string {
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="${policy}" />
    <title>Gzip Lens</title>
    ${styles}
  </head>
  <body>
    <p id="opening" role="status">Opening…</p>
    ${script}
  </body>
</html>`;
}
