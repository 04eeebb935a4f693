/** Gives the log language to the documents of rotated logs. VS Code goes by the last suffix, which in `app.log.2` is no help. */
import { Disposable, languages, type TextDocument, workspace } from 'vscode';
import { documentTarget, fileName, fileRef } from '../target';
import { isLogName } from '../text/names';
import type { WorkerClient } from '../worker-client';

export function registerLogLanguage(client: WorkerClient): Disposable {
  // A change of language opens the document again, and a language that the user chose must stay.
  const judged = new Set<string>();
  const judge = async (document: TextDocument): Promise<void> => {
    const { uri, languageId } = document;
    const target = documentTarget(uri);
    if (!target || languageId === 'log' || judged.has(uri.toString())) return;
    judged.add(uri.toString());
    const isLog =
      isLogName(fileName(uri)) ||
      (languageId === 'plaintext' &&
        !/\.[a-z]+$/i.test(uri.path) &&
        (await client.request('logFacts', { file: fileRef(target) })).isLog);
    if (isLog) await languages.setTextDocumentLanguage(document, 'log');
  };
  // A document keeps its language if the file has gone, or if VS Code has no log language.
  const onOpen = (document: TextDocument): void => void judge(document).catch(() => undefined);
  workspace.textDocuments.forEach(onOpen);
  return Disposable.from(
    workspace.onDidOpenTextDocument(onOpen),
    workspace.onDidCloseTextDocument(({ uri, isClosed }) => {
      if (isClosed) judged.delete(uri.toString());
    }),
  );
}
