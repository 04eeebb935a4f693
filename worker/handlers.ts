/** What the worker does for each request of the protocol. */
import { detectContent } from '../src/detect';
import { describeMember } from '../src/gzip/describe';
import { clearCache } from '../src/io/cache-folder';
import { FormatError } from '../src/members/member-stream';
import { verify } from '../src/members/verify';
import { changeSince } from '../src/seek/stamp';
import { layOut, measure, overDocumentLimit, readDocument } from './documents';
import { layOutExcerpt, readExcerpt } from './excerpts';
import { listMembers, toRow } from './member-rows';
import type { OpenFiles } from './open-files';
import type { Summary } from './protocol';
import { type Handlers, toOptions } from './task';
import { createViewerHandlers } from './viewer-handlers';
import { viewOf } from './views';
import { createWriteHandlers } from './write-handlers';

export function createHandlers(files: OpenFiles): Handlers {
  return {
    ...createViewerHandlers(files),
    ...createWriteHandlers(files),

    async describe({ file: ref, since }, { signal }) {
      const { source, version, stamp } = await files.state(ref);
      const change = since === undefined ? undefined : await changeSince(since, source, version);
      const known = { compressedSize: (await files.source(ref, signal)).size, version, stamp, change };
      try {
        const file = await files.get(ref, signal);
        const contentFormat = detectContent(await file.sample(undefined, { signal }));
        const header = await file.firstHeader();
        const first = { storedName: header?.name ?? null, bgzf: Boolean(header?.bgzfBlockSize) };
        return { ...known, ...first, format: file.stream.format, contentFormat };
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        const refusal = `${error.message}.`;
        return { ...known, format: error.format, refusal, contentFormat: error.format, storedName: null };
      }
    },

    async scan({ file: ref }, { signal, report }) {
      const file = await files.get(ref, signal);
      const { scan } = file;
      const bgzf = Boolean((await file.firstHeader())?.bgzfBlockSize);
      const summary = (): Summary => {
        const { compressedSize, size, memberCount, errorCount, warningCount, padding } = scan.report;
        const { done, compressedOffset } = scan;
        return {
          done,
          compressedSize,
          compressedOffset,
          size,
          memberCount,
          errorCount,
          warningCount,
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

    async member({ file: ref, member }, { signal }) {
      const file = await files.get(ref, signal);
      const facts = await file.facts(member, { signal });
      const header = await file.header(facts);
      const problems = file.scan.report.problems.filter((problem) => problem.member === member);
      return { ...toRow(facts, header), fields: describeMember(facts, header), problems };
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
      return verify(await files.readOnce(file, task.signal), { ...files.options, ...toOptions(task) });
    },

    clearCache,

    async close({ uri }) {
      await files.close(uri);
      return null;
    },
  };
}
