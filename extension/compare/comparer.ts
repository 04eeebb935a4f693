/** Compares two files, members or entries, and shows the result in the way that suits them. */
import { commands, type TextDocumentShowOptions, type Uri, workspace } from 'vscode';
import { withRequestProgress } from '../commands/progress';
import { documentUri } from '../documents/open';
import { notify } from '../notify';
import type { OpenFiles } from '../open-files';
import { offerPassword } from '../password';
import { fileRef, type Target } from '../target';
import { forLabel } from '../text/inert';
import { formatNumber } from '../text/quantities';
import type { WorkerClient } from '../worker-client';
import type { ChangesView } from './changes-view';
import { documentOf, formattedDocuments, namesOf, type Side, sideOf } from './sides';
import { contentVerdict } from './verdict';

/** Shows a diff of two documents. `remark` says which part of the contents they are, if not all. */
export type ShowDiff = (documents: [Uri, Uri], remark?: string) => Promise<void>;

export class Comparer {
  /** The pairs of documents that have been sent to VS Code's diff. */
  private readonly opened = new Set<string>();

  constructor(
    private readonly client: WorkerClient,
    private readonly files: OpenFiles,
    private readonly changes: ChangesView,
  ) {}

  /** Whether a diff of these documents is one of our own making. */
  hasOpened(documents: Uri[]): boolean {
    return this.opened.has(documents.join(' '));
  }

  async openDiff(
    documents: [Uri, Uri],
    title: string,
    remark?: string,
    options?: TextDocumentShowOptions,
  ): Promise<void> {
    this.opened.add(documents.join(' '));
    await commands.executeCommand(
      'vscode.diff',
      ...documents,
      forLabel(remark ? `${title}, ${remark}` : title),
      options,
    );
  }

  /** @param showDiff By default, the diff gets a tab of its own. */
  async compare(targets: [Target, Target], showDiff?: ShowDiff): Promise<void> {
    const names = namesOf(targets);
    showDiff ??= (documents, remark) =>
      this.openDiff(documents, names.join(' ↔ '), remark, { preview: false });
    await this.files.during(
      targets.map(({ source }) => source),
      async () => {
        const [left, right] = await Promise.all(targets.map((target) => sideOf(this.client, target)));
        await (left.kind === 'archive' && right.kind === 'archive'
          ? this.compareArchives([left.target, right.target], names)
          : this.compareContent([left, right], names, showDiff));
      },
    );
  }

  /** Shows an entry that only one archive has, against an empty document. */
  async showAlone(target: Target, change: 'added' | 'removed', showDiff: ShowDiff): Promise<void> {
    await this.files.during([target.source], async () => {
      const side = await sideOf(this.client, target);
      const document = side.kind === 'text' ? await documentOf(this.client, side) : undefined;
      if (!document) {
        await commands.executeCommand('gzlens.showOverview', target.source, { entry: target.entry });
        return;
      }
      const empty = await documentUri(this.client, { ...side.target, excerpt: { offset: 0, length: 0 } });
      await showDiff(change === 'added' ? [empty, document] : [document, empty]);
    });
  }

  private async compareArchives(archives: [Target, Target], names: [string, string]): Promise<void> {
    for (const archive of archives) await offerPassword(this.client, archive);
    const comparison = await withRequestProgress(`Comparing ${names.join(' with ')}`, (options) =>
      this.client.request('compareEntries', { sides: [fileRef(archives[0]), fileRef(archives[1])] }, options),
    );
    await this.changes.show(archives, names, comparison);
  }

  private async compareContent(
    sides: [Side, Side],
    names: [string, string],
    showDiff: ShowDiff,
  ): Promise<void> {
    const { client } = this;
    const archive = sides.findIndex(({ kind }) => kind === 'archive');

    if (archive >= 0)
      throw new Error(
        `${names[archive]} is an archive and ${names[1 - archive]} is not. Compare one of its entries.`,
      );

    const [before, after] = await Promise.all(sides.map((side) => documentOf(client, side)));
    const areShown = before !== undefined && after !== undefined;
    const formatted = areShown ? await formattedDocuments(client, sides, [before, after]) : undefined;
    if (areShown) await showDiff(formatted ?? [before, after], formatted && 'formatted');
    if (sides.some(({ isUnsaved, target }) => isUnsaved ?? target.excerpt)) {
      if (areShown) return;
      throw new Error('Unsaved text or an excerpt can be compared only with text that fits a document.');
    }

    const [left, right] = sides.map(({ target }) => ({ file: fileRef(target), member: target.member }));
    const comparison = await withRequestProgress(`Comparing ${names.join(' with ')}`, (options) =>
      client.request('compareContent', { sides: [left, right], readsAll: areShown }, options),
    );
    const { difference, damage } = comparison;
    const areText = sides.every(({ kind }) => kind === 'text');
    if (!areShown && areText && difference) {
      const [first, second] = await Promise.all(
        sides.map(({ target }, index) =>
          documentUri(client, { ...target, member: undefined, excerpt: difference.excerpts[index] }),
        ),
      );
      await showDiff([first, second], `up to line ${formatNumber(difference.line)}`);
    }
    const asText = areShown ? 'whole' : 'excerpt';
    const hidesAll = formatted && difference && (await haveSameText(formatted));
    const verdict = contentVerdict(
      names,
      comparison,
      hidesAll ? 'formatted-alike' : areText ? asText : 'nothing',
    );
    if (verdict) notify(damage.some(Boolean) ? 'warning' : 'info', verdict);
  }
}

async function haveSameText(documents: [Uri, Uri]): Promise<boolean> {
  const [left, right] = await Promise.all(documents.map((uri) => workspace.openTextDocument(uri)));
  return left.getText() === right.getText();
}
