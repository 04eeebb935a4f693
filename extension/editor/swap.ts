/**
 * Puts a document where a page's tab is. VS Code has no call for that, and the user goes on clicking while our
 * requests travel to the window, so each request is checked afterwards: the user's last click must win.
 */
import {
  commands,
  type Tab,
  type TabGroup,
  TabInputCustom,
  TabInputText,
  type Uri,
  type ViewColumn,
  window,
} from 'vscode';
import { showAsText } from '../documents/open';
import { pageSource } from '../target';
import type { Page } from './page';

/** Swaps take turns, so that any other tab that opens during one is the user's doing. */
let lastSwap: Promise<unknown> = Promise.resolve();

/** The page's tab, if it is the one showing in its group. A page in a diff has none. */
export function activeTabOf(page: Page): Tab | undefined {
  const tab = page.isClosed ? undefined : groupIn(page.panel.viewColumn)?.activeTab;
  return tab && pageSource(tab)?.toString() === page.source.toString() ? tab : undefined;
}

/** Resolves to false, having done nothing, if the page is not showing when its turn comes. */
export function swapForDocument(page: Page, document: Uri): Promise<boolean> {
  const swapped = lastSwap.then(async () => {
    const tab = activeTabOf(page);
    if (tab) await swap(page, tab, document);
    return tab !== undefined;
  });
  lastSwap = swapped.catch(() => undefined);
  return swapped;
}

async function swap(page: Page, tab: Tab, document: Uri): Promise<void> {
  const { viewColumn } = tab.group;
  const show = (preview: boolean): Promise<Tab | undefined> =>
    tabCoveredBy(viewColumn, [document, page.source], () =>
      showAsText(document, { viewColumn, preview, preserveFocus: preview }),
    );

  const wasPreview = tab.isPreview;
  let covered = await show(wasPreview);
  // The second half of a double click came meanwhile.
  if (wasPreview && !covered && activeUri(viewColumn) === document.toString() && isKeptOpen(page)) {
    covered = await show(false);
  }
  if (!page.isClosed) page.panel.dispose();

  while (covered) {
    const uri = uriOf(covered);
    if (!uri) return;
    const options = { viewColumn, preview: covered.isPreview, preserveFocus: covered.isPreview };
    covered = await tabCoveredBy(viewColumn, [uri], () =>
      commands.executeCommand('vscode.open', uri, options),
    );
  }
}

/** Runs `open`, which shows `own[0]`. Returns the tab that the user chose meanwhile, if `open` then hid it. */
async function tabCoveredBy(
  column: ViewColumn,
  own: Uri[],
  open: () => PromiseLike<unknown>,
): Promise<Tab | undefined> {
  const ownUris = own.map(String);
  let chosen: Tab | undefined;
  const listener = window.tabGroups.onDidChangeTabs(({ opened, changed }) => {
    for (const tab of [...opened, ...changed]) {
      if (tab.isActive && tab.group.viewColumn === column && !ownUris.includes(String(uriOf(tab))))
        chosen = tab;
    }
  });
  try {
    await open();
  } finally {
    listener.dispose();
  }
  return activeUri(column) === ownUris[0] ? chosen : undefined;
}

function isKeptOpen(page: Page): boolean {
  const tabs = page.isClosed ? [] : (groupIn(page.panel.viewColumn)?.tabs ?? []);
  return tabs.some((tab) => !tab.isPreview && pageSource(tab)?.toString() === page.source.toString());
}

function groupIn(column: ViewColumn | undefined): TabGroup | undefined {
  return window.tabGroups.all.find(({ viewColumn }) => viewColumn === column);
}

function activeUri(column: ViewColumn): string | undefined {
  const tab = groupIn(column)?.activeTab;
  return tab && uriOf(tab)?.toString();
}

function uriOf({ input }: Tab): Uri | undefined {
  return input instanceof TabInputText || input instanceof TabInputCustom ? input.uri : undefined;
}
