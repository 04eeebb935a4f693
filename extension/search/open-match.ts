import { Range, type TextDocument, window, workspace } from 'vscode';
import type { FileMatch } from '../../worker/protocol';
import { documentUri } from '../documents/open';
import type { OverviewEditor } from '../editor/provider';
import type { OpenFiles } from '../open-files';
import { documentLimit } from '../settings';
import { fileRef } from '../target';
import { isContainerName } from '../text/names';
import type { WorkerClient } from '../worker-client';
import type { FileResult } from './search';
import type { MatchNode } from './tree';

/** A larger document takes seconds to open, and the viewer does not. */
const quickDocument = 4 * 1024 * 1024;

/** Shows a match: selected in a document where that is quick, else in the viewer. */
export class MatchOpener {
  private latest = 0;

  constructor(
    private readonly client: WorkerClient,
    private readonly files: OpenFiles,
    private readonly editor: OverviewEditor,
  ) {}

  async open({ file, match, query }: MatchNode): Promise<void> {
    const turn = ++this.latest;
    const { source, entry, layers } = file.target;
    await this.files.during([source], async () => {
      const document = await this.documentOf(file);
      // The last click wins, however long an earlier one takes.
      if (turn !== this.latest) return;
      if (
        document &&
        (holds(document, match) ||
          (document.uri.toString() === source.toString() && isContainerName(source.path)))
      ) {
        const { line, column, length } = match;
        const selection = new Range(line - 1, column, line - 1, column + length);
        await window.showTextDocument(document, { selection, preview: true, preserveFocus: true });
      } else {
        await this.editor.show(source, { entry, layers, offset: match.offset, query });
      }
    });
  }

  private async documentOf({ target, encoding }: FileResult): Promise<TextDocument | undefined> {
    const file = fileRef(target);
    const { refusal, contentKind, isPlain } = await this.client.request('describe', { file });
    // The viewer does not take a plain file that is named like a compressed one.
    if (refusal !== undefined) return workspace.openTextDocument(target.source);
    if (contentKind !== 'text') return undefined;

    const limit = Math.min(documentLimit(), quickDocument);
    if ((await this.client.request('measure', { file, limit })) === null) return undefined;
    const uri = isPlain ? target.source : await documentUri(this.client, target);
    // VS Code refuses text that it takes for binary.
    return workspace
      .openTextDocument(uri, encoding.startsWith('utf8') ? {} : { encoding })
      .then(undefined, () => undefined);
  }
}

/** VS Code may count lines or decode otherwise than the search did, as it does at a lone CR. */
function holds(document: TextDocument, { line, column, length, preview, previewColumn }: FileMatch): boolean {
  const text = preview.slice(previewColumn, previewColumn + length);
  return line <= document.lineCount && document.lineAt(line - 1).text.startsWith(text, column);
}
