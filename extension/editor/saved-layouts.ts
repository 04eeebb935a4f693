import type { ExtensionContext, Uri } from 'vscode';
import type { PageLayout } from './messages';

const widthsKey = 'widths';
const panelsKey = 'panels';
const maxFiles = 200;

/** Remembers how the user arranged the page: the widths for all files, and for each whether its panel is open. */
export class SavedLayouts {
  constructor(private readonly stores: Pick<ExtensionContext, 'globalState' | 'workspaceState'>) {}

  of(source: Uri): PageLayout {
    return { ...this.widths(), showsPanel: this.panels().get(source.toString()) };
  }

  async save(source: Uri, { showsPanel, ...widths }: PageLayout): Promise<void> {
    if (showsPanel === undefined)
      return this.stores.globalState.update(widthsKey, { ...this.widths(), ...widths });
    const panels = this.panels();
    panels.delete(source.toString());
    panels.set(source.toString(), showsPanel);
    await this.stores.workspaceState.update(panelsKey, [...panels].slice(-maxFiles));
  }

  private widths(): PageLayout {
    return this.stores.globalState.get(widthsKey, {});
  }

  private panels(): Map<string, boolean> {
    return new Map(this.stores.workspaceState.get<[string, boolean][]>(panelsKey, []));
  }
}
