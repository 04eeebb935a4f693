import { commands, type TextDocument, workspace } from 'vscode';
import { askWhereToSave } from '../commands/writing';
import { fileName, targetOf } from '../target';
import { hasOurSuffix } from '../text/names';

/**
 * Writes a document's text to a plain file, and opens that. VS Code's own Save As starts from the path of the
 * `gzlens:` URI, which is no folder on a disk.
 */
export async function saveTextAs(document: TextDocument): Promise<void> {
  const { source } = targetOf(document.uri);
  const chosen = await askWhereToSave('Save As', 'Save', source, fileName(document.uri));
  if (!chosen) return;
  if (hasOurSuffix(chosen.path) || chosen.toString() === source.toString())
    throw new Error(
      `Save As writes plain text, so ${fileName(chosen)} was not written. Choose another name.`,
    );
  const text = document.getText();
  const options = { encoding: document.encoding };
  const bytes = await workspace.encode(text, options);
  // UTF-8 can store what the document's own encoding cannot.
  const isWhole = (await workspace.decode(bytes, options)) === text;
  await workspace.fs.writeFile(chosen, isWhole ? bytes : new TextEncoder().encode(text));
  await commands.executeCommand('vscode.open', chosen, { preview: false });
}
