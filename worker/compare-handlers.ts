/** Handles the requests that compare. */
import { archiveIn } from '../src/open/walk';
import { compareContent } from '../src/operations/compare/content';
import { compareEntries } from '../src/operations/compare/entries';
import { isMinifiedJson } from '../src/operations/view/formatted-json';
import type { CompareRequests } from './compare-protocol';
import type { OpenFiles } from './open-files';
import { type Handlers, toOptions } from './task';

export function createCompareHandlers(files: OpenFiles): Handlers<keyof CompareRequests> {
  return {
    async compareContent({ sides, readsAll }, task) {
      const [left, right] = await Promise.all(
        sides.map(async ({ file, member }) => ({ file: await files.get(file, task.signal), member })),
      );
      return compareContent([left, right], { ...toOptions(task), readsAll });
    },
    isMinifiedJson: async ({ file, member }, { signal }) =>
      isMinifiedJson(await (await files.get(file, signal)).sample(member, { signal })),
    async compareEntries({ sides }, task) {
      const { signal } = task;
      const [left, right] = await Promise.all(
        sides.map(async (file) => archiveIn((await files.level(file, signal)).container, { signal })),
      );
      return compareEntries([left, right], toOptions(task));
    },
  };
}
