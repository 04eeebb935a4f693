import { posix } from 'node:path';
import type { Uri } from 'vscode';
import type { ZipChange } from '../../worker/protocol';
import { withRequestProgress } from '../commands/progress';
import { pathOnDisk } from '../commands/writing';
import { notify } from '../notify';
import type { OpenFiles } from '../open-files';
import { withPassword } from '../password';
import { fileName, fileRef } from '../target';
import type { WorkerClient } from '../worker-client';
import type { ReadVersions } from './read-versions';

/** Sends changes to zips, one at a time. */
export class ZipChanges {
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly client: WorkerClient,
    private readonly files: OpenFiles,
    readonly versions: ReadVersions,
  ) {}

  /**
   * @param basis The version that the user has seen, or the entry that says which. If another program has changed the
   * zip since, this fails with `changed`.
   */
  apply(source: Uri, change: ZipChange, basis?: string | Uri): Promise<void> {
    const applied = this.queue.then(() =>
      this.files.during([source], () => this.send(source, change, basis)),
    );
    this.queue = applied.catch(() => undefined);
    return applied;
  }

  private async send(source: Uri, change: ZipChange, basis: string | Uri | undefined): Promise<void> {
    const expected = typeof basis === 'object' ? this.versions.of(basis) : basis;
    const { before, after, warnings } = await withPassword(source, () =>
      withRequestProgress(`Writing ${fileName(source)}`, (options) =>
        this.client.write(
          'changeZip',
          { file: fileRef({ source, layers: 0 }), target: pathOnDisk(source), change, expected },
          options,
        ),
      ),
    );
    this.versions.advance(before, after, replacedBy(change));
    if (typeof basis === 'object' && expected === undefined) this.versions.noteRead(basis, after);
    if (warnings.length > 0) notify('warning', `${warnings.join('. ')}.`);
    this.files.announce(source);
  }
}

/** The entries that get other content from outside their own documents. */
function replacedBy(change: ZipChange): string[] {
  if (change.kind === 'replace') return [change.entry];
  return change.kind === 'add' && change.replace
    ? change.inputs.map(({ name }) => posix.join(change.folder, name))
    : [];
}
