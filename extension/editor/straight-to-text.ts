/** The common case, one healthy member of text, skips the page: its tab is swapped for the document. */
import {
  CancellationTokenSource,
  commands,
  type Tab,
  TabInputCustom,
  TabInputText,
  type Uri,
  type WebviewPanel,
  window,
} from 'vscode';
import type { FileRef, Summary } from '../../worker/protocol';
import { documentUri, showAsText } from '../documents/open';
import { openMode } from '../settings';
import { fileRef, pageSource } from '../target';
import type { WorkerClient } from '../worker-client';

const smallContent = 4 * 1024 * 1024;

/** The document that should stand in for a file's page, if any. It never waits for the scan of a large file. */
export async function documentInsteadOfPage(client: WorkerClient, source: Uri): Promise<Uri | undefined> {
  const mode = openMode();
  if (mode === 'overview') return undefined;
  const target = { source, layers: 0 };
  const file = fileRef(target);
  try {
    const { format, contentFormat, compressedSize } = await client.request('describe', { file });
    if (format !== 'gzip' || (contentFormat !== 'text' && contentFormat !== 'html')) return undefined;
    // Text that is stored, not deflated, is a little larger inside the file than outside.
    const mayBeSmall = compressedSize <= 1.25 * smallContent;
    if (mode === 'auto' && !(mayBeSmall && (await isOneSmallHealthyMember(client, file)))) return undefined;
    return await documentUri(client, target);
  } catch {
    // The page meets the same failure, and has room to explain it.
    return undefined;
  }
}

/** Answers no at the first report that rules it out, as the tab is blank meanwhile. */
function isOneSmallHealthyMember(client: WorkerClient, file: FileRef): Promise<boolean> {
  const cancellation = new CancellationTokenSource();
  return new Promise<boolean>((resolve, reject) => {
    const judge = ({ done, memberCount, size, errorCount, warningCount }: Summary): void => {
      if (memberCount > 1 || size > smallContent || errorCount + warningCount > 0) resolve(false);
      else if (done) resolve(memberCount === 1);
    };
    client.request('scan', { file }, { token: cancellation.token, onProgress: judge }).then(judge, reject);
  }).finally(() => {
    cancellation.cancel();
    cancellation.dispose();
  });
}

/** The panel's tab, if it is the one showing in its group. A panel in a diff has none. */
export function activeTabOf(panel: WebviewPanel, source: Uri): Tab | undefined {
  const tab = window.tabGroups.all.find((group) => group.viewColumn === panel.viewColumn)?.activeTab;
  return tab && pageSource(tab)?.toString() === source.toString() ? tab : undefined;
}

/** Puts a document where a page's tab is. */
export async function swapTab(tab: Tab, document: Uri): Promise<void> {
  const { group, isPreview } = tab;
  const source = String(pageSource(tab));
  const options = { viewColumn: group.viewColumn, preview: isPreview, preserveFocus: isPreview };

  // The user may click another file while our request is on its way to the window. That click must win.
  let overtaken: Tab | undefined;
  const listener = window.tabGroups.onDidChangeTabs(({ opened, changed }) => {
    for (const other of [...opened, ...changed]) {
      const uri = uriOf(other)?.toString();
      const isOurs = uri === undefined || uri === source || uri === document.toString();
      if (!isOurs && other.isActive && other.group.viewColumn === group.viewColumn) overtaken = other;
    }
  });
  try {
    await showAsText(document, options);
  } finally {
    listener.dispose();
  }

  const tabs = window.tabGroups.all.find(({ viewColumn }) => viewColumn === group.viewColumn)?.tabs ?? [];
  const showing = tabs.find(({ isActive }) => isActive);
  if (overtaken && showing && uriOf(showing)?.toString() === document.toString()) {
    await commands.executeCommand('vscode.open', uriOf(overtaken), {
      ...options,
      preview: overtaken.isPreview,
    });
  }
  await window.tabGroups.close(
    tabs.filter((other) => String(pageSource(other)) === source),
    true,
  );
}

function uriOf({ input }: Tab): Uri | undefined {
  return input instanceof TabInputText || input instanceof TabInputCustom ? input.uri : undefined;
}
