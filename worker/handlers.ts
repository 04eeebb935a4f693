/** Maps each request of the protocol to its handler. */
import { verify } from '../src/operations/read/verify';
import { describeFile } from '../src/operations/view/describe';
import {
  describeBody,
  judgeDocument,
  layOutDocument,
  measureDocument,
  readDocument,
} from '../src/operations/view/document';
import { listMembers, memberDetail } from '../src/operations/view/member-rows';
import { scanToEnd } from '../src/operations/view/scan-summary';
import { clearCache } from '../src/platform/cache/cache-folder';
import { createArchiveHandlers } from './archive-handlers';
import { createCompareHandlers } from './compare-handlers';
import { createLogHandlers } from './log-handlers';
import type { OpenFiles } from './open-files';
import { createTableHandlers } from './table-handlers';
import { type Handlers, toOptions } from './task';
import { createViewerHandlers } from './viewer-handlers';
import { createWriteHandlers } from './write-handlers';

export function createHandlers(files: OpenFiles): Handlers {
  return {
    ...createArchiveHandlers(files),
    ...createCompareHandlers(files),
    ...createLogHandlers(files),
    ...createTableHandlers(files),
    ...createViewerHandlers(files),
    ...createWriteHandlers(files),

    describe: async ({ file, since }, { signal }) =>
      describeFile(await files.state(file), () => files.level(file, signal), { entry: file.entry, since }),
    scan: async ({ file }, { signal, report }) => scanToEnd(await files.get(file, signal), signal, report),
    problems: async ({ file, start, count }, { signal }) =>
      (await files.get(file, signal)).scan.report.problems.slice(start, start + count),
    members: async (params, { signal }) => listMembers(await files.get(params.file, signal), params, signal),
    member: async ({ file, member }, { signal }) =>
      memberDetail(await files.level(file, signal), member, signal),
    measure: async (params, { signal }) =>
      measureDocument(await files.get(params.file, signal), params, signal),
    read: async (params, { signal }) => readDocument(await files.get(params.file, signal), params, signal),
    body: async (params, { signal }) => describeBody(await files.get(params.file, signal), params, signal),
    judgeJson: async (params, { signal }) =>
      judgeDocument(await files.get(params.file, signal), params, signal),
    layout: async (params, { signal }) =>
      layOutDocument(await files.get(params.file, signal), params, signal),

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
