/**
 * Replaces a diff that VS Code has opened on compressed files with a diff of their contents. VS Code has no way for an
 * extension to supply one: it shows two of our pages side by side, or the two files' stored bytes.
 */
import { type Disposable, type Tab, TabInputTextDiff, type Uri, window } from 'vscode';
import { notifyFailure } from '../notify';
import { allTabs, documentTarget, isEntry, targetOf } from '../target';
import { hasOurSuffix } from '../text/names';
import type { Comparer } from './comparer';
import { inDiffOrder, versionsTitle } from './diff-order';

/** Gives the URIs of our pages that are in view in a tab's group, in the order in which they were opened. */
type PagesInView = (tab: Tab) => Uri[];

export class DiffTakeOver implements Disposable {
  /** By `keyOf`, for as long as the tab is open. A preview may give way to another of the same label. */
  private readonly taken = new Map<string, { files: string; done: Promise<void> }>();
  private readonly listener = window.tabGroups.onDidChangeTabs(() => void this.check());

  constructor(
    private readonly comparer: Comparer,
    private readonly pagesInView: PagesInView,
  ) {
    void this.check();
  }

  /** Takes over each such diff that is in view. It resolves when those have been dealt with. */
  async check(): Promise<void> {
    for (const key of this.taken.keys()) if (!tabWith(key)) this.taken.delete(key);
    const tabs = window.tabGroups.all.flatMap(({ activeTab }) => activeTab ?? []);
    await Promise.all(tabs.map((tab) => this.takeOver(tab)));
  }

  dispose(): void {
    this.listener.dispose();
  }

  private async takeOver(tab: Tab): Promise<void> {
    const sides = this.sidesOf(tab);
    if (!sides || this.comparer.hasOpened(sides)) return;
    const [key, files] = [keyOf(tab), sides.join(' ')];
    if (this.taken.get(key)?.files !== files) {
      const done = this.comparer
        .compare([targetOf(sides[0]), targetOf(sides[1])], (...diff) =>
          this.replace(key, versionsTitle(sides) ?? tab.label, ...diff),
        )
        .catch(notifyFailure);
      this.taken.set(key, { files, done });
    }
    await this.taken.get(key)?.done;
  }

  private sidesOf(tab: Tab): [Uri, Uri] | undefined {
    const { input, label } = tab;
    if (input instanceof TabInputTextDiff) {
      const { original, modified } = input;
      return [original, modified].some(isCompressed) ? [original, modified] : undefined;
    }
    // The API has no kind of input for a diff of two custom editors.
    const pages = input === undefined ? this.pagesInView(tab) : [];
    return pages.length === 2 ? inDiffOrder([pages[0], pages[1]], label) : undefined;
  }

  private async replace(key: string, title: string, documents: [Uri, Uri], remark?: string): Promise<void> {
    const tab = tabWith(key);
    // The user has gone to another tab meanwhile. It is tried again on their return.
    if (!tab?.isActive) {
      this.taken.delete(key);
      return;
    }
    const { label, isPreview, group } = tab;
    const options = { viewColumn: group.viewColumn, preview: isPreview, preserveFocus: isPreview };
    await this.comparer.openDiff(documents, title, remark, options);
    // A preview has been replaced by now. A diff of stored bytes may have been reopened by VS Code as one of pages.
    const keys = [key, keyOf({ label, group, input: undefined })];
    const left = allTabs().filter((each) => keys.includes(keyOf(each)));
    await window.tabGroups.close(left, true).then(undefined, () => undefined);
  }
}

/** Identifies the tab of a diff. VS Code makes new `Tab` objects from time to time, so those cannot. */
function keyOf({ group, label, input }: Pick<Tab, 'group' | 'label' | 'input'>): string {
  const sides =
    input instanceof TabInputTextDiff ? [input.original, input.modified].map(String) : typeof input;
  return JSON.stringify([group.viewColumn, label, sides]);
}

function tabWith(key: string): Tab | undefined {
  return allTabs().find((tab) => keyOf(tab) === key);
}

function isCompressed(uri: Uri): boolean {
  const target = documentTarget(uri);
  return hasOurSuffix(uri.path) && (!target || isEntry(target));
}
