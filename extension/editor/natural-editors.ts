/**
 * Leaves a file such as a `.jar` to another installed editor that claims its name. Between two default editors VS Code
 * would take whichever registered first.
 */
import { commands, type Disposable, extensions, TabInputCustom, type Uri, window, workspace } from 'vscode';
import { editorViewType } from '../target';
import type { Page } from './page';
import { activeTabOf } from './swap';

/** Our formats under the names of other tools. */
const sharedSuffix = /\.(jar|war|whl|svgz|bam)$/i;

interface Manifest {
  contributes?: {
    customEditors?: { viewType: string; priority?: string; selector?: { filenamePattern?: string }[] }[];
  };
}

export class NaturalEditors implements Disposable {
  /** Files for which the user has asked for our editor. */
  private readonly chosen = new Set<string>();
  /** The file that another editor has in the active tab. If ours is opened on it, that is Reopen Editor With. */
  private shownByOther: string | undefined;
  private readonly listener = window.tabGroups.onDidChangeTabs(() => this.noteActiveTab());

  constructor() {
    this.noteActiveTab();
  }

  /** Keeps the next page on this file. */
  overrule(source: Uri): void {
    this.chosen.add(source.toString());
  }

  /** Resolves to whether the page's tab was given to another editor. */
  async handOver(page: Page): Promise<boolean> {
    const { source, panel } = page;
    const isChosen = this.chosen.delete(source.toString()) || this.shownByOther === source.toString();
    const other = isChosen || panel.viewType !== editorViewType ? undefined : otherEditorFor(source);
    const tab = other && activeTabOf(page);
    if (!tab) return false;
    const options = {
      viewColumn: tab.group.viewColumn,
      preview: tab.isPreview,
      preserveFocus: tab.isPreview,
    };
    await commands.executeCommand('vscode.openWith', source, other, options);
    if (!page.isClosed) panel.dispose();
    return true;
  }

  dispose(): void {
    this.listener.dispose();
  }

  private noteActiveTab(): void {
    const input = window.tabGroups.activeTabGroup.activeTab?.input;
    if (!(input instanceof TabInputCustom)) this.shownByOther = undefined;
    else if (input.viewType !== editorViewType) this.shownByOther = input.uri.toString();
  }
}

function otherEditorFor(source: Uri): string | undefined {
  const suffix = sharedSuffix.exec(source.path)?.[1];
  if (!suffix) return undefined;
  // Such as `*.jar` and `*.{jar,war}`.
  const pattern = new RegExp(`\\*\\.(${suffix}$|\\{(.*,)?${suffix}[,}])`, 'i');
  const associations = workspace
    .getConfiguration('workbench')
    .get<Record<string, string>>('editorAssociations');
  if (Object.keys(associations ?? {}).some((glob) => pattern.test(glob))) return undefined;
  return extensions.all
    .flatMap(({ packageJSON }) => (packageJSON as Manifest).contributes?.customEditors ?? [])
    .filter(({ viewType, priority = 'default' }) => viewType !== editorViewType && priority === 'default')
    .find(({ selector }) => selector?.some(({ filenamePattern = '' }) => pattern.test(filenamePattern)))
    ?.viewType;
}
