/** What the worker does for the requests about zips and tars. */
import { DamageError } from '../src/base/errors';
import type { Archive } from '../src/core/archive/archive';
import { describeEntry } from '../src/core/format/describe-entry';
import { abilitiesOf, formatKind } from '../src/formats/abilities';
import { type Container, identifyFile } from '../src/open/container';
import type { EntryLocation, Listing } from './contents';
import { linesOf, toEntryRow } from './entry-rows';
import type { OpenFiles } from './open-files';
import type { ArchiveFacts, ArchiveRequests, EntryStat, FileRef, ListingSummary } from './protocol';
import type { Handlers } from './task';

export function createArchiveHandlers(files: OpenFiles): Handlers<keyof ArchiveRequests> {
  const listingOf = async (ref: FileRef, signal: AbortSignal): Promise<Listing> => {
    const contents = await files.contents(ref);
    return contents.listing((await contents.level(ref, signal)).container, signal);
  };
  const locationOf = async (ref: FileRef, signal: AbortSignal): Promise<EntryLocation> =>
    (await files.contents(ref)).find(ref.entry ?? '', signal);
  const statOf = async (ref: FileRef, { node, listing }: EntryLocation): Promise<EntryStat> => ({
    type: node.entry?.type ?? 'directory',
    size: node.entry?.size ?? 0,
    isEditable: archiveFacts(listing.container, listing.archive).isEditable,
    version: (await files.state(ref)).version,
  });
  return {
    async list({ file: ref }, { signal, report }) {
      const listing = await listingOf(ref, signal);
      const { scan, stream } = listing.container.file;
      const summary = summarizer(listing);
      let fraction = 0;
      const onProgress = ({ done, total = Infinity }: { done: number; total: number | undefined }): void => {
        fraction = Math.max(fraction, done / total);
        report(() => summary(false, fraction));
      };
      report(() => summary(false, 0));
      await listing.archive.until(() => false, { signal, onProgress });
      if (stream.hasMembers) await scan.finish({ signal, onProgress });
      return summary(true, 1);
    },
    async listingProblems({ file, start, count }, { signal }) {
      return (await (await listingOf(file, signal)).container.listingProblems()).slice(start, start + count);
    },
    async entries({ file, start, count, ...choice }, { signal }) {
      const lines = linesOf(await listingOf(file, signal), choice);
      const isFlat = Boolean(choice.filter?.trim());
      return {
        rows: lines.slice(start, start + count).map((line) => toEntryRow(line, isFlat)),
        total: lines.length,
      };
    },
    async entryIndex({ file, path, ...choice }, { signal }) {
      return linesOf(await listingOf(file, signal), choice).findIndex((line) => line.path === path);
    },
    async stat({ file }, { signal }) {
      return statOf(file, await locationOf(file, signal));
    },
    async entry({ file }, { signal }) {
      const location = await locationOf(file, signal);
      const { entry, folder } = location.node;
      const known = {
        ...(await statOf(file, location)),
        fields: entry ? describeEntry(entry) : [],
        isEncrypted: Boolean(entry?.encryption),
        trail: location.trail,
      };
      if (folder) return known;
      try {
        const content = await files.get({ ...file, layers: 0 }, signal);
        const { format } = await identifyFile(content);
        return { ...known, contentFormat: format, contentKind: formatKind(format) };
      } catch (error) {
        if (!(error instanceof DamageError)) throw error;
        return { ...known, refusal: error.problem };
      }
    },
    async children({ file }, { signal }) {
      const { node, listing } = await locationOf(file, signal);
      await listing.archive.until(() => false, { signal });
      return listing.childrenOf(node).map(({ name, entry }) => [name, entry?.type ?? 'directory']);
    },
    async checkPassword({ file: ref }, { signal }) {
      const { directory, options } = (await files.get(ref, signal)).stream;
      await directory?.checkPassword?.({ ...options, signal });
      return null;
    },
  };
}

export function archiveFacts({ file }: Container, { format, comment, problems }: Archive): ArchiveFacts {
  const isEditable = abilitiesOf(format).canEdit && file.onDisk !== undefined && problems.length === 0;
  return {
    format,
    compressesEntries: abilitiesOf(format).compressesEntries,
    comment,
    nameEncoding: file.stream.directory?.nameEncoding,
    isEditable,
  };
}

/** Each call adds only the entries that have come since the last. */
function summarizer({ archive, container }: Listing): (done: boolean, fraction: number) => ListingSummary {
  const { scan, stream } = container.file;
  let [entryCount, fileCount, size] = [0, 0, 0];
  return (done, fraction) => {
    for (; entryCount < archive.entries.length; entryCount++) {
      fileCount += Number(archive.entries[entryCount].type !== 'directory');
      size += archive.entries[entryCount].size;
    }
    const {
      memberCount = 0,
      errorCount = 0,
      warningCount = 0,
      uncheckedCount = 0,
    } = stream.hasMembers ? scan.report : {};
    return {
      done,
      fraction,
      entryCount,
      fileCount,
      size,
      memberCount,
      errorCount: errorCount + archive.problems.length,
      warningCount,
      uncheckedCount,
    };
  };
}
