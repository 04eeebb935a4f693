/** Handles the requests about archives. */
import type { OpenArchive } from '../src/open/container';
import { oncePerWhole } from '../src/open/parts/open-whole';
import { type EntryLocation, locateEntry } from '../src/open/tree-paths';
import { archiveIn } from '../src/open/walk';
import { coloursOf } from '../src/operations/view/colours';
import { entryDetail, listFolder, statEntry } from '../src/operations/view/entry-detail';
import { entryRows, indexOfRow } from '../src/operations/view/entry-rows';
import { listToEnd } from '../src/operations/view/listing';
import type { ArchiveRequests } from './archive-protocol';
import type { FileRef } from './file-ref';
import type { OpenFiles } from './open-files';
import type { Handlers } from './task';

export function createArchiveHandlers(files: OpenFiles): Handlers<keyof ArchiveRequests> {
  const archiveAt = async (ref: FileRef, signal: AbortSignal): Promise<OpenArchive> =>
    archiveIn((await files.level(ref, signal)).container, { signal });
  const entryAt = async (ref: FileRef, signal: AbortSignal): Promise<EntryLocation> =>
    locateEntry(await files.root(ref), ref.entry ?? '', signal);
  return {
    list: async ({ file }, { signal, report }) => listToEnd(await archiveAt(file, signal), signal, report),
    listingProblems: async ({ file, start, count }, { signal }) =>
      (await (await archiveAt(file, signal)).container.listingProblems()).slice(start, start + count),
    entries: async (params, { signal }) => entryRows((await archiveAt(params.file, signal)).archive, params),
    entryIndex: async (params, { signal }) =>
      indexOfRow((await archiveAt(params.file, signal)).archive, params),
    stat: async ({ file }, { signal }) => ({
      ...statEntry(await entryAt(file, signal)),
      version: (await files.state(file)).version,
    }),
    entry: async ({ file }, { signal }) => ({
      ...(await entryDetail(await entryAt(file, signal))),
      version: (await files.state(file)).version,
    }),
    colours: async (params, { signal }) => coloursOf(await files.view(params, signal), params.name, signal),
    children: async ({ file }, { signal }) => listFolder(await entryAt(file, signal), signal),
    oncePerWhole: ({ paths }, { signal }) => oncePerWhole(paths, { signal }),
    async checkPassword({ file }, { signal }) {
      const { directory, options } = (await files.get(file, signal)).stream;
      await directory?.checkPassword?.({ ...options, signal });
      return null;
    },
  };
}
