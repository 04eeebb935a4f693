import { commands, type ExtensionContext, window } from 'vscode';
import { ReadVersions } from './archives/read-versions';
import { ZipChanges } from './archives/zip-changes';
import { append, compress } from './commands/compress';
import { concatenate } from './commands/concatenate';
import {
  chooseDictionary,
  open,
  openAs,
  openAsFolder,
  openJoined,
  showOverview,
  showTable,
} from './commands/open';
import { openBody } from './commands/open-body';
import { command } from './commands/register';
import { extract, recover, saveContent, saveMembers } from './commands/save';
import { search } from './commands/search';
import { verify } from './commands/verify';
import { Writing } from './commands/writing';
import { ChangesView } from './compare/changes-view';
import { registerCompareCommands } from './compare/commands';
import { Comparer } from './compare/comparer';
import { registerDocuments } from './documents/register';
import { Answers } from './editor/answers';
import { restoreFindHistory } from './editor/find-history';
import { registerPageActions } from './editor/page-actions';
import { OverviewEditor } from './editor/provider';
import { SavedLayouts } from './editor/saved-layouts';
import { fetchSource } from './fetch-source';
import { restoreHints } from './hints';
import { registerLogLanguage } from './logs/language';
import { openRotated } from './logs/open-rotated';
import { notify } from './notify';
import { OpenFiles } from './open-files';
import { MatchOpener } from './search/open-match';
import { type MatchNode, openMatchCommand } from './search/tree';
import { SearchView } from './search/view';
import { readerOptions } from './settings';
import { formatSize } from './text/quantities';
import { WorkerClient } from './worker-client';

export function activate(context: ExtensionContext): void {
  restoreHints(context.workspaceState);
  restoreFindHistory(context.workspaceState);
  const output = window.createOutputChannel('Gzip Lens');
  const client = new WorkerClient({
    script: context.asAbsolutePath('dist/worker.js'),
    fetch: fetchSource,
    options: readerOptions,
    log: (line) => output.appendLine(line),
  });
  const files = new OpenFiles(client);
  const versions = new ReadVersions(context.workspaceState);
  const zips = new ZipChanges(client, files, versions);
  const writing = new Writing(client, files, output);
  const answers = new Answers(client, writing, zips, new SavedLayouts(context));
  const changes = new ChangesView();
  const comparer = new Comparer(client, files, changes);
  const editor = new OverviewEditor(context, client, files, answers, comparer);
  const searchView = new SearchView(client, files);
  const matches = new MatchOpener(client, files, editor);

  context.subscriptions.push(
    output,
    client,
    files,
    versions,
    searchView,
    changes,
    editor.register(),
    registerCompareCommands(comparer, changes),
    registerPageActions(() => editor.activePage),
    registerDocuments(context.workspaceState, client, files, zips),
    registerLogLanguage(client),
    command('gzlens.open', (args) => open(editor, args)),
    command('gzlens.openRotated', (args) => openRotated(client, editor, args)),
    command('gzlens.showOverview', (args) => showOverview(editor, args)),
    command('gzlens.showTable', (args) => showTable(editor, args)),
    command('gzlens.openJoined', (args) => openJoined(client, files, editor, args)),
    command('gzlens.openBody', (args) => openBody(client, files, args)),
    command('gzlens.openAsFolder', (args) => openAsFolder(client, files, args)),
    command('gzlens.openAsRawDeflate', (args) => openAs('Raw Deflate', editor, args)),
    command('gzlens.openAsBrotli', (args) => openAs('Brotli', editor, args)),
    command('gzlens.chooseDictionary', chooseDictionary),
    command('gzlens.append', (args) => append(writing, zips, args)),
    command('gzlens.verify', (args) => verify(client, files, output, args)),
    ...Object.entries({ compress, concatenate, extract, saveContent, saveMembers, recover }).map(
      ([name, run]) => command(`gzlens.${name}`, (args) => run(writing, args)),
    ),
    command('gzlens.search', (args) => search(searchView, context.workspaceState, args)),
    command('gzlens.search.refresh', () => searchView.refresh()),
    command('gzlens.search.clear', () => searchView.clear()),
    commands.registerCommand('gzlens.search.cancel', () => searchView.cancel()),
    command(openMatchCommand, ([node]) => matches.open(node as MatchNode)),
    command('gzlens.clearCache', async () => {
      notify(
        'info',
        `Cleared the index cache, which held ${formatSize(await client.request('clearCache', null))}.`,
      );
    }),
    command('gzlens.restartWorker', async () => {
      await client.kill();
      output.appendLine('The worker was stopped on request. It starts again when it is needed.');
    }),
  );
}
