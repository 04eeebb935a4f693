/**
 * Replaces a diff that VS Code has opened on compressed files with a diff of their contents. VS Code has no way for an
 * extension to supply one: it shows two of our pages side by side, or the two files' stored bytes.
 */
import { type Disposable, type Tab, TabInputTextDiff, type Uri, window } from 'vscode';
import { notifyFailure } from '../notify';
import { allTabs, documentTarget, isEntry, targetOf } from '../target';
import { hasOurSuffix } from '../text/names';
import type { Comparer } from './comparer';
import { inDiffOrder } from './diff-order';

/** Gives the URIs of our pages that are in view in a tab's group, in the order in which they were opened. */
type PagesInView = (tab: Tab) => Uri[];

export class DiffTakeOver implements Disposable {
  private readonly taken = new WeakMap<Tab, Promise<void>>();
  private readonly listener = window.tabGroups.onDidChangeTabs(() => void this.check());

  constructor(
    private readonly comparer: Comparer,
    private readonly pagesInView: PagesInView,
  ) {
    void this.check();
  }

  /** Takes over each such diff that is in view. It resolves when those have been dealt with. */
  async check(): Promise<void> {
    const tabs = window.tabGroups.all.flatMap(({ activeTab }) => activeTab ?? []);
    await Promise.all(tabs.map((tab) => this.taken.get(tab) ?? this.start(tab)));
  }

  dispose(): void {
    this.listener.dispose();
  }

  private async start(tab: Tab): Promise<void> {
    const sides = this.sidesOf(tab);
    if (!sides || this.comparer.hasOpened(sides)) return;
    const taking = this.takeOver(tab, sides).catch(notifyFailure);
    this.taken.set(tab, taking);
    await taking;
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

  private async takeOver(tab: Tab, sides: [Uri, Uri]): Promise<void> {
    const { label } = tab;
    const isOpen = (): boolean => allTabs().includes(tab);
const isInView = (): boolean => isOpen() && tab.isActive;
    await this.comparer.compare([targetOf(sides[0]), targetOf(sides[1])], async (documents, remark) => {
      // The user has gone to another tab meanwhile. It is tried again on their return.
      if (!isInView()) {
        this.taken.delete(tab);
        return;
      }
      const { isPreview, group } = tab;
      const options = { viewColumn: group.viewColumn, preview: isPreview, preserveFocus: isPreview };
      await this.comparer.openDiff(documents, label, remark, options);
      // A preview has been replaced by now. Nor is a tab closed that is itself the new diff.
      if (isOpen() && !isInView()) await window.tabGroups.close(tab, true).then(undefined, () => undefined);
    });
  }
}

function isCompressed(uri: Uri): boolean {
  const target = documentTarget(uri);
  return hasOurSuffix(uri.path) && (!target || isEntry(target));
}
