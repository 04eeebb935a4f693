/** What the worker does for each request of the protocol. */
import { verify } from '../src/operations/read/verify';
import { clearCache } from '../src/platform/cache/cache-folder';
import { createArchiveHandlers } from './archive-handlers';
import { describeFile } from './describe';
import { layOut, measure, overDocumentLimit, readDocument } from './documents';
import { layOutExcerpt, readExcerpt } from './excerpts';
import { listMembers, memberDetail } from './member-rows';
import type { OpenFiles } from './open-files';
import type { Summary } from './protocol';
import { type Handlers, toOptions } from './task';
import { createViewerHandlers } from './viewer-handlers';
import { viewOf } from './views';
import { createWriteHandlers } from './write-handlers';

export function createHandlers(files: OpenFiles): Handlers {
  return {
    ...createArchiveHandlers(files),
    ...createViewerHandlers(files),
    ...createWriteHandlers(files),

    describe: ({ file, since }, { signal }) => describeFile(files, file, since, signal),

    async scan({ file: ref }, { signal, report }) {
      const file = await files.get(ref, signal);
      const { scan } = file;
      const bgzf = Boolean((await file.firstHeader())?.bgzfBlockSize);
      const summary = (): Summary => {
        const { compressedSize, size, memberCount, errorCount, warningCount, uncheckedCount, padding } =
          scan.report;
        const { done, compressedOffset } = scan;
        return {
          done,
          compressedSize,
          compressedOffset,
          size,
          memberCount,
          errorCount,
          warningCount,
          uncheckedCount,
          padding,
          bgzf,
        };
      };
      report(summary);
      await scan.finish({ signal, onProgress: () => report(summary) });
      return summary();
    },

    async problems({ file, start, count }, { signal }) {
      return (await files.get(file, signal)).scan.report.problems.slice(start, start + count);
    },

    async members(params, { signal }) {
      return listMembers(await files.get(params.file, signal), params, signal);
    },

    async member({ file, member }, { signal }) {
      return memberDetail(await files.level(file, signal), member, signal);
    },

    async measure({ file, member, excerpt, limit }, { signal }) {
      if (!excerpt) return measure(await files.get(file, signal), member, limit, signal);
      return (
        (await readExcerpt(await viewOf(files, { file, ...excerpt }, signal), excerpt, limit, signal))
          ?.length ?? null
      );
    },

    async read({ file, member, excerpt, limit }, { signal }) {
      if (!excerpt) return readDocument(await files.get(file, signal), member, limit, signal);
      const bytes = await readExcerpt(
        await viewOf(files, { file, ...excerpt }, signal),
        excerpt,
        limit,
        signal,
      );
      if (!bytes) throw overDocumentLimit(limit);
      return bytes;
    },

    async layout({ file, member, excerpt, encoding }, { signal }) {
      if (!excerpt) return layOut(await files.get(file, signal), member, encoding, signal);
      return layOutExcerpt(await viewOf(files, { file, ...excerpt }, signal), excerpt, signal);
    },

    async verify({ file }, task) {
      return verify(await files.readOnce(file, task.signal), {
        ...(await files.optionsFor(file, task.signal)),
        ...toOptions(task),
        deep: true,
      });
    },

    clearCache,

    async close({ uri }) {
      await files.close(uri);
      return null;
    },
  };
}
