import { FilePermission, type FileStat, FileSystemError, FileType, type Uri, workspace } from 'vscode';
import type { EntryType } from '../../worker/protocol';
import { documentSize } from '../documents/open';
import { notify } from '../notify';
import { withPassword } from '../password';
import { documentLimit } from '../settings';
import { fileName, fileRef, isInFolder, type Target } from '../target';
import { type WorkerClient, WorkerError } from '../worker-client';
import type { ZipChanges } from './zip-changes';

export type EntryTarget = Target & { entry: string };

/** The part of the `gzlens:` file system that is the entries and folders of archives. */
export class EntrySystem {
  constructor(
    private readonly client: WorkerClient,
    readonly changes: ZipChanges,
  ) {}

  async stat(
    uri: Uri,
    target: EntryTarget,
  ): Promise<Omit<FileStat, 'mtime' | 'ctime'> & { version: string }> {
    const { type, size, isEditable, version } = await this.client.request('stat', { file: fileRef(target) });
    return {
      type: fileType(type),
      size,
      version,
      permissions: isEditable && isInFolder(uri) ? undefined : FilePermission.Readonly,
    };
  }

  async readDirectory(uri: Uri, target: EntryTarget): Promise<[string, FileType][]> {
    if ((await this.stat(uri, target)).type !== FileType.Directory)
      throw FileSystemError.FileNotADirectory(uri);
    const children = await this.client.request('children', { file: fileRef(target) });
    return children.map(([name, type]) => [name, fileType(type)]);
  }

  readFile(uri: Uri, target: EntryTarget): Promise<Uint8Array> {
    return withPassword(target.source, async () => {
      const { version, type } = await this.client.request('stat', { file: fileRef(target) });
      if (type === 'directory') throw FileSystemError.FileIsADirectory(uri);
      await documentSize(this.client, target);
      if (isInFolder(uri)) await this.checkWhole(target);
      const bytes = await this.client.request('read', { file: fileRef(target), limit: documentLimit() });
      this.changes.versions.noteRead(uri, version);
      return bytes;
    });
  }

  async writeFile(
    uri: Uri,
    { source, entry }: EntryTarget,
    bytes: Uint8Array,
    flags: { create: boolean; overwrite: boolean },
  ): Promise<void> {
    // A view would take its whole backing buffer along to the worker.
    const change = {
      kind: 'write',
      entry,
      content: new Uint8Array(bytes),
      create: flags.create,
      overwrite: flags.overwrite,
    } as const;
    try {
      await this.changes.apply(source, change, uri);
    } catch (error) {
      if (error instanceof WorkerError && error.kind === 'changed') this.offerToSave(uri, source);
      throw error;
    }
  }

  async remove(target: EntryTarget, recursive: boolean): Promise<void> {
    if (!recursive && (await this.client.request('children', { file: fileRef(target) })).length > 0)
      throw new Error(`${target.entry} is a folder that is not empty.`);
    await this.changes.apply(target.source, { kind: 'remove', entry: target.entry });
  }

  /** A copy or a save would pass off part of an entry as all of it. */
  private async checkWhole(target: EntryTarget): Promise<void> {
    const file = fileRef(target);
    if ((await this.client.request('scan', { file })).errorCount === 0) return;
    const [{ message }] = await this.client.request('problems', { file, start: 0, count: 1 });
    throw new Error(`${message}. The page of ${fileName(target.source)} shows all that decodes.`);
  }

  private offerToSave(uri: Uri, source: Uri): void {
    notify(
      'warning',
      `${fileName(uri)} was not saved, since ${fileName(source)} has changed in the meantime.`,
      {
        'Save Into the Changed Zip': () => {
          this.changes.versions.forget(uri);
          return workspace.save(uri);
        },
      },
    );
  }
}

function fileType(type: EntryType): FileType {
  return type === 'directory' ? FileType.Directory : FileType.File;
}
