import { counted, formatSize } from '../src/base/display';
import type { ReaderOptions, TaskOptions } from '../src/base/options';
import type { Problem } from '../src/base/problem';
import { maxListedProblems } from '../src/core/decode/report';
import { describeSkipped } from '../src/core/write/compression';
import { recoveryLines, recoverySummary, tarLosses } from '../src/core/write/recovery';
import { compressChoices } from '../src/formats/abilities';
import { archiveWriter } from '../src/formats/lookup';
import { judgeName } from '../src/open/suffixes';
import { storedPathOf } from '../src/open/tree';
import { locateEntry } from '../src/open/tree-paths';
import { extract } from '../src/operations/extract/extract';
import { planAppend } from '../src/operations/write/append';
import { cleanUpWrite } from '../src/operations/write/clean-up';
import { compress } from '../src/operations/write/compress';
import { concatenate, describeWarning } from '../src/operations/write/concatenate';
import { recover } from '../src/operations/write/recover';
import { saveContent, saveEntry, saveMembers } from '../src/operations/write/save';
import { changeZip } from '../src/operations/zip/change';
import type { Input, SeekableInput } from '../src/platform/files/input';
import type { OutputOptions } from '../src/platform/output/output';
import type { OpenFiles } from './open-files';
import type { AroundWriteRequests, Destination, FileRef, Progress, WriteRequests } from './protocol';
import { type Handlers, type Task, toOptions } from './task';

export function createWriteHandlers(files: OpenFiles): Handlers<keyof (WriteRequests & AroundWriteRequests)> {
  const sourcesOf = (inputs: FileRef[], { signal }: Task<Progress>): Promise<SeekableInput[]> =>
    Promise.all(inputs.map((input) => files.readOnce(input, signal)));

  /** What each running write has been warned of by its output. */
  const outputWarnings = new WeakMap<Task<Progress>, string[]>();
  const warningsOf = (task: Task<Progress>): string[] => outputWarnings.get(task) ?? [];

  const warnerOf =
    (task: Task<Progress>) =>
    (message: string): void =>
      void outputWarnings.set(task, [...warningsOf(task), message]);

  // The save dialog has asked about replacing the target.
  const optionsOf = async (
    { temporary, file }: Destination & { file?: FileRef },
    task: Task<Progress>,
  ): Promise<ReaderOptions & TaskOptions & OutputOptions> => ({
    ...(file ? await files.optionsFor(file, task.signal) : files.options),
    ...toOptions(task),
    temporary,
    force: true,
    onWarning: warnerOf(task),
  });

  const saving = (save: typeof saveContent): Handlers['saveContent'] =>
    async function (params, task) {
      const { warnings, onProblem } = gatherProblems();
      const source = await files.readOnce(params.file, task.signal);
      const options = { ...(await optionsOf(params, task)), members: params.members, onProblem };
      const { memberCount, size } = await save(source, params.target, options);
      return {
        summary: `${counted(memberCount, 'member')}, ${formatSize(size)}`,
        warnings: [...warnings, ...warningsOf(task)],
      };
    };

  return {
    async compress(params, task) {
      const { inputs, target, format, level, appendPlan } = params;
      const names = inputs.map(({ name }) => name);
      const options = {
        ...(await optionsOf(params, task)),
        format,
        level,
        names,
        append: Boolean(appendPlan),
        appendPlan,
      };
      const {
        size,
        compressedSize,
        skipped = [],
      } = await compress(await sourcesOf(inputs, task), target, options);
      const summary = `${counted(inputs.length, archiveWriter(format) ? 'item' : 'file')}, ${formatSize(size)} compressed to ${formatSize(compressedSize)}`;
      return { summary, warnings: [...skipped.map(describeSkipped), ...warningsOf(task)] };
    },

    async concatenate(params, task) {
      const { inputs, target, single } = params;
      const labels = inputs.map(({ name }) => name);
      const options = { ...(await optionsOf(params, task)), labels, single };
      const { memberCount, compressedSize, warnings } = await concatenate(
        await sourcesOf(inputs, task),
        target,
        options,
      );
      return {
        summary: `${counted(memberCount, 'member')} from ${counted(inputs.length, 'file')}, ${formatSize(compressedSize)}`,
        warnings: [
          ...warnings.map(({ input, problem }) => describeWarning(labels[input], problem)),
          ...warningsOf(task),
        ],
      };
    },

    async extract(params, task) {
      const { file, target, members, only, force } = params;
      const path = [file.entry, only].join('/');
      const entries =
        only === undefined
          ? undefined
          : [storedPathOf((await locateEntry(await files.root(file), path, task.signal)).node)];
      const { warnings, onProblem } = gatherProblems();
      const options = {
        ...(await optionsOf(params, task)),
        members,
        entries,
        force,
        onProblem,
        inputName: file.name,
      };
      const written = await extract(await files.readOnce(file, task.signal), target, options);
      const size = written.reduce((sum, entry) => sum + entry.size, 0);
      return {
        summary: `${counted(written.length, 'file')}, ${formatSize(size)}`,
        warnings: [...warnings, ...warningsOf(task)],
      };
    },

    async saveEntry(params, task) {
      const { warnings, onProblem } = gatherProblems();
      const content = await files.get(params.file, task.signal);
      const original = (await files.root(params.file)).file.onDisk;
      const size = await saveEntry(content, params.target, {
        ...(await optionsOf(params, task)),
        original,
        onProblem,
      });
      return { summary: formatSize(size), warnings: [...warnings, ...warningsOf(task)] };
    },

    async changeZip({ file, temporary, ...params }, task) {
      const inputOf = (input: FileRef): Promise<Input> => files.readOnce(input, task.signal);
      const request = { ...params, name: file.name, open: () => files.root(file), inputOf };
      const { skipped, before, after } = await changeZip(request, {
        ...toOptions(task),
        temporary,
        onWarning: warnerOf(task),
      });
      return { summary: '', warnings: [...skipped.map(describeSkipped), ...warningsOf(task)], before, after };
    },

    saveContent: saving(saveContent),
    saveMembers: saving(saveMembers),

    async recover(params, task) {
      const source = await files.readOnce(params.file, task.signal);
      const recovery = await recover(source, params.target, await optionsOf(params, task));
      const warnings = recovery.uncheckedSize > 0 ? ['Unchecked content may be wrong near the damage'] : [];
      return {
        summary: recoverySummary(recovery),
        warnings: [...tarLosses(recovery), ...warnings, ...warningsOf(task)],
        details: recoveryLines(recovery),
      };
    },

    compressChoices: () => Promise.resolve(compressChoices()),

    judgeName: ({ name, format }) => Promise.resolve(judgeName(name, format)),

    planAppend: async ({ path }, task) =>
      (await planAppend(path, { ...files.options, ...toOptions(task), addsFiles: true })) ?? { path },

    async cleanUp({ target, temporary, appendPlan, isFolder }) {
      await cleanUpWrite(target, temporary, { isFolder, wasAppend: appendPlan !== undefined });
      return null;
    },
  };
}

function gatherProblems(): { warnings: string[]; onProblem: (problem: Problem) => void } {
  const warnings: string[] = [];
  return {
    warnings,
    onProblem: ({ message }) => warnings.length < maxListedProblems && warnings.push(message),
  };
}
