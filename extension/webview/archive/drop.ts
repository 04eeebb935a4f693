/** Takes files that are dropped on a zip's tree. VS Code lets a drag reach a page only while Shift is held. */
import { useState } from 'preact/hooks';
import type { EntryRow } from '../../../worker/protocol';
import type { Dropped, DroppedFile } from '../../editor/messages';
import { formatSize } from '../../text/quantities';
import { request } from '../host';

/** VS Code puts all dragged URIs under the first type, and only one of them under the second. */
const uriTypes = ['application/vnd.code.uri-list', 'text/uri-list'];

/** Files from outside VS Code go to the host in one message. */
const maxDroppedSize = 256 * 1024 * 1024;

interface Drop {
  /** The folder that would take the files, while a drag is over the tree. The root is an empty path. */
  folder: string | undefined;
  handlers: Partial<
    Record<'onDragEnter' | 'onDragOver' | 'onDragLeave' | 'onDrop', (event: DragEvent) => void>
  >;
}

export function useDrop(
  isEditable: boolean,
  rowAt: (index: number) => EntryRow | undefined,
  onDropped: (dropped: Dropped, target: EntryRow | undefined) => void,
): Drop {
  const [folder, setFolder] = useState<string>();
  const targetOf = ({ target }: DragEvent): EntryRow | undefined => {
    const index = (target as Element).closest<HTMLElement>('[data-index]')?.dataset.index;
    return index === undefined ? undefined : rowAt(Number(index));
  };
  const onDragOver = (event: DragEvent): void => {
    const { dataTransfer } = event;
    if (!dataTransfer?.types.some((type) => type === 'Files' || uriTypes.includes(type))) return;
    event.preventDefault();
    event.stopPropagation();
    dataTransfer.dropEffect = 'copy';
    const { path = '', type = 'directory' } = targetOf(event) ?? {};
    setFolder(type === 'directory' ? path : path.slice(0, Math.max(path.lastIndexOf('/'), 0)));
  };
  const onDrop = (event: DragEvent): void => {
    event.preventDefault();
    setFolder(undefined);
    const target = targetOf(event);
    if (!event.dataTransfer) return;
    readDropped(event.dataTransfer).then(
      (dropped) => onDropped(dropped, target),
      (error: unknown) => request('reportFailure', `Nothing was added: ${(error as Error).message}`),
    );
  };
  // Moving from one row to the next leaves an element too.
  const onDragLeave = ({ currentTarget, relatedTarget }: DragEvent): void => {
    if (!(currentTarget as Node).contains(relatedTarget as Node | null)) setFolder(undefined);
  };
  const handlers = { onDragEnter: onDragOver, onDragOver, onDragLeave, onDrop };
  return { folder, handlers: isEditable ? handlers : {} };
}

/** The browser empties `data` when the event has been handled, so all is taken from it before the first `await`. */
async function readDropped(data: DataTransfer): Promise<Dropped> {
  const list = uriTypes.map((type) => data.getData(type)).find(Boolean) ?? '';
  const uris = list.split(/\r?\n/).filter((line) => line !== '' && !line.startsWith('#'));
  if (uris.length > 0) return { uris };

  const items = Array.from(data.items, (item) => item.webkitGetAsEntry() ?? item.getAsFile() ?? []).flat();
  const files: DroppedFile[] = [];
  let size = 0;
  for await (const { path, file } of walk(items, [])) {
    if ((size += file?.size ?? 0) > maxDroppedSize)
      throw new Error(`a drop from outside VS Code may hold ${formatSize(maxDroppedSize)}. Use Add Files….`);
    files.push({
      path,
      file: file && { bytes: new Uint8Array(await file.arrayBuffer()), modified: file.lastModified },
    });
  }
  if (files.length === 0) throw new Error('the drop holds no file.');
  return { files };
}

/** Gives each folder before what is in it. */
async function* walk(
  items: (FileSystemEntry | File)[],
  folder: string[],
): AsyncGenerator<{ path: string[]; file?: File }, void> {
  for (const item of items) {
    const path = [...folder, item.name];
    if (item instanceof File) yield { path, file: item };
    else if (item.isFile)
      yield {
        path,
        file: await new Promise((resolve, reject) => (item as FileSystemFileEntry).file(resolve, reject)),
      };
    else {
      yield { path };
      const reader = (item as FileSystemDirectoryEntry).createReader();
      const next = (): Promise<FileSystemEntry[]> =>
        new Promise((resolve, reject) => reader.readEntries(resolve, reject));
      // A reader gives a folder's entries a hundred at a time.
      for (let batch = await next(); batch.length > 0; batch = await next()) yield* walk(batch, path);
    }
  }
}
