import { Disposable, type Memento, workspace } from 'vscode';
import { EntrySystem } from '../archives/entry-system';
import type { ZipChanges } from '../archives/zip-changes';
import type { OpenFiles } from '../open-files';
import type { WorkerClient } from '../worker-client';
import { scheme } from './address';
import { registerCodeLens } from './code-lens';
import { registerDiagnostics } from './diagnostics';
import { DocumentFileSystem } from './file-system';
import { registerHover } from './hover';
import { Layouts } from './layouts';
import { registerStatusBar } from './status-bar';

/** Serves the `gzlens:` documents, with all that the text editor shows about them. */
export function registerDocuments(
  _state: Memento,
  client: WorkerClient,
  files: OpenFiles,
  zips: ZipChanges,
): Disposable {
  const fileSystem = new DocumentFileSystem(client, files, new EntrySystem(client, zips));
  const layouts = new Layouts(client, files);
  return Disposable.from(
    fileSystem,
    layouts,
    workspace.registerFileSystemProvider(scheme, fileSystem, { isCaseSensitive: true }),
    registerHover(layouts),
    registerCodeLens(client, layouts),
    registerStatusBar(layouts),
    registerDiagnostics(layouts),
  );
}
