import { Disposable, type Memento, workspace } from 'vscode';
import { EntrySystem } from '../archives/entry-system';
import type { ZipChanges } from '../archives/zip-changes';
import { Edits } from '../editing/edits';
import { Planner } from '../editing/planner';
import { registerEditing } from '../editing/register';
import { Saving } from '../editing/saving';
import type { OpenFiles } from '../open-files';
import type { WorkerClient } from '../worker-client';
import { scheme } from './address';
import { registerCodeLens } from './code-lens';
import { registerDiagnostics } from './diagnostics';
import { DocumentFileSystem } from './file-system';
import { registerFormatting } from './formatting';
import { registerHover } from './hover';
import { Layouts } from './layouts';
import { registerStatusBar } from './status-bar';

/** Serves the `gzlens:` documents, with all that the text editor shows about them. */
export function registerDocuments(
  state: Memento,
  client: WorkerClient,
  files: OpenFiles,
  zips: ZipChanges,
): Disposable {
  const edits = new Edits(state);
  const planner = new Planner(client, files);
  const saving = new Saving(client, files, edits, planner);
  const entries = new EntrySystem(client, zips);
  const fileSystem = new DocumentFileSystem(client, files, entries, edits, saving);
  const layouts = new Layouts(client, files);
  return Disposable.from(
    fileSystem,
    layouts,
    edits,
    workspace.registerFileSystemProvider(scheme, fileSystem, { isCaseSensitive: true }),
    registerEditing(client, files, edits, planner, layouts),
    registerFormatting(client, files),
    registerHover(layouts),
    registerCodeLens(client, layouts),
    registerStatusBar(layouts),
    registerDiagnostics(layouts),
  );
}
