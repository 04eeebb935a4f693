import { undoAppend } from '../src/io/append-sink';
import { removeTemporary } from '../src/io/file-sink';
import type { SeekableInput } from '../src/io/input';
import type { OutputOptions } from '../src/io/output';
import { removeStage } from '../src/io/staged-folder';
import { maxListedProblems } from '../src/members/report';
import type { ReaderOptions, TaskOptions } from '../src/options';
import type { Problem } from '../src/problem';
import { recover } from '../src/recover/recover';
import { recoveryLines, recoverySummary } from '../src/recover/report';
import { counted, formatSize } from '../src/text/display';
import { planAppend } from '../src/write/append';
import { compress } from '../src/write/compress';
import { concatenate, describeWarning } from '../src/write/concatenate';
import { extract } from '../src/write/extract';
import { saveContent, saveMembers } from '../src/write/save';
import type { OpenFiles } from './open-files';
import type { AroundWriteRequests, Destination, FileRef, Progress, WriteRequests } from './protocol';
import { type Handlers, type Task, toOptions } from './task';

export function createWriteHandlers(files: OpenFiles): Handlers<keyof (WriteRequests & AroundWriteRequests)> {
  const sourcesOf = (inputs: FileRef[], { signal }: Task<Progress>): Promise<SeekableInput[]> =>
    Promise.all(inputs.map((input) => files.readOnce(input, signal)));

  // The save dialog has asked about replacing the target.
  const optionsOf = (
    { temporary }: Destination,
    task: Task<Progress>,
  ): ReaderOptions & TaskOptions & OutputOptions => ({
    ...files.options,
    ...toOptions(task),
    temporary,
    force: true,
  });

  const saving = (save: typeof saveContent): Handlers['saveContent'] =>
    async function (params, task) {
      const { warnings, onProblem } = gatherProblems();
      const source = await files.readOnce(params.file, task.signal);
      const options = { ...optionsOf(params, task), members: params.members, onProblem };
      const { memberCount, size } = await save(source, params.target, options);
      return { summary: `${counted(memberCount, 'member')}, ${formatSize(size)}`, warnings };
    };

  return {
    async compress(params, task) {
      const { inputs, target, format, level, appendPlan } = params;
      const names = inputs.map(({ name }) => name);
      const options = {
        ...optionsOf(params, task),
        format,
        level,
        names,
        append: Boolean(appendPlan),
        appendPlan,
      };
      const { size, compressedSize } = await compress(await sourcesOf(inputs, task), target, options);
      const summary = `${counted(inputs.length, 'file')}, ${formatSize(size)} compressed to ${formatSize(compressedSize)}`;
      return { summary, warnings: [] };
    },

    async concatenate(params, task) {
      const { inputs, target, single } = params;
      const labels = inputs.map(({ name }) => name);
      const options = { ...optionsOf(params, task), labels, single };
      const { memberCount, compressedSize, warnings } = await concatenate(
        await sourcesOf(inputs, task),
        target,
        options,
      );
      return {
        summary: `${counted(memberCount, 'member')} from ${counted(inputs.length, 'file')}, ${formatSize(compressedSize)}`,
        warnings: warnings.map(({ input, problem }) => describeWarning(labels[input], problem)),
      };
    },

    async extract(params, task) {
      const { file, target, members, force } = params;
      const { warnings, onProblem } = gatherProblems();
      const options = { ...optionsOf(params, task), members, force, onProblem, inputName: file.name };
      const written = await extract(await files.readOnce(file, task.signal), target, options);
      const size = written.reduce((sum, entry) => sum + entry.size, 0);
      return { summary: `${counted(written.length, 'file')}, ${formatSize(size)}`, warnings };
    },

    saveContent: saving(saveContent),
    saveMembers: saving(saveMembers),

    async recover(params, task) {
      const source = await files.readOnce(params.file, task.signal);
      const recovery = await recover(source, params.target, optionsOf(params, task));
      const warnings = recovery.uncheckedSize > 0 ? ['Unchecked content may be wrong near the damage'] : [];
      return { summary: recoverySummary(recovery), warnings, details: recoveryLines(recovery) };
    },

    planAppend: ({ path }, task) => planAppend(path, { ...files.options, ...toOptions(task) }),

    async cleanUp({ target, temporary, appendPlan, isFolder }) {
      if (appendPlan?.point) await undoAppend(target, appendPlan.point);
      else await (isFolder ? removeStage : removeTemporary)(target, temporary);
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
