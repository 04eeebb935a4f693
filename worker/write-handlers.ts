import { counted, formatSize } from '../src/base/display';
import type { ReaderOptions, TaskOptions } from '../src/base/options';
import type { Problem } from '../src/base/problem';
import { maxListedProblems } from '../src/core/decode/report';
import { describeSkipped } from '../src/core/write/compression';
import { recoveryLines, recoverySummary, tarLosses } from '../src/core/write/recovery';
import { compressChoices } from '../src/formats/abilities';
import { archiveWriter, packerNamed } from '../src/formats/lookup';
import { judgeName } from '../src/open/suffixes';
import { storedPathOf } from '../src/open/tree';
import { locateEntry } from '../src/open/tree-paths';
import { extract } from '../src/operations/extract/extract';
import { saveLines } from '../src/operations/view/save-lines';
import { planAppend } from '../src/operations/write/append';
import { cleanUpWrite } from '../src/operations/write/clean-up';
import { compress } from '../src/operations/write/compress';
import { concatenate, describeWarning } from '../src/operations/write/concatenate';
import { planEdit, saveEdit } from '../src/operations/write/edit-member';
import { recover } from '../src/operations/write/recover';
import { saveContent, saveEntry, saveMembers } from '../src/operations/write/save';
import { changeZip } from '../src/operations/zip/change';
import type { SeekableInput } from '../src/platform/files/input';
import type { OutputOptions } from '../src/platform/output/output';
import type { OpenFiles } from './open-files';
import type { AroundWriteRequests, Destination, FileRef, Progress, WriteRequests, Written } from './protocol';
import { type Handlers, type Task, toOptions } from './task';

/** What the handler of a write is given beside its parameters. */
interface WriteTask {
  signal: AbortSignal;
  /** The options that concern the output. */
  output: TaskOptions & OutputOptions;
  /** Returns the output options together with the options for reading the input. */
  options: () => Promise<ReaderOptions & TaskOptions & OutputOptions>;
  /** Turns a problem of the input into a warning of the result. */
  onProblem: (problem: Problem) => void;
  inputOf: (ref: FileRef) => Promise<SeekableInput>;
}

export function createWriteHandlers(files: OpenFiles): Handlers<keyof (WriteRequests & AroundWriteRequests)> {
  /** Makes the handler of a write, which adds the problems of the input and the warnings of the output to its result. */
  function writing<P extends Destination & { file?: FileRef }, R extends Partial<Written>>(
    write: (params: P, task: WriteTask) => Promise<R>,
  ): (params: P, task: Task<Progress>) => Promise<R & Pick<Written, 'warnings'>> {
    return async (params, task) => {
      const { file, temporary } = params;
      const { signal } = task;
      const problems: string[] = [];
      const outputWarnings: string[] = [];
      const output = {
        ...toOptions(task),
        temporary,
        onWarning: (text: string) => outputWarnings.push(text),
      };
      const result = await write(params, {
        signal,
        output,
        // The save dialog has already asked about replacing the target.
        options: async () => ({
          ...(file ? await files.optionsFor(file, signal) : files.options),
          ...output,
          force: true,
        }),
        onProblem: ({ message }) => problems.length < maxListedProblems && problems.push(message),
        inputOf: (ref) => files.readOnce(ref, signal),
      });
      return { ...result, warnings: [...problems, ...(result.warnings ?? []), ...outputWarnings] };
    };
  }

  const saving = (save: typeof saveContent): Handlers['saveContent'] =>
    writing(async ({ file, target, members }, { options, onProblem, inputOf }) => {
      const saved = await save(await inputOf(file), target, { ...(await options()), members, onProblem });
      return { summary: `${counted(saved.memberCount, 'member')}, ${formatSize(saved.size)}` };
    });

  return {
    compress: writing(
      async ({ inputs, target, format, archive, level, appendPlan }, { options, inputOf }) => {
        const names = inputs.map(({ name }) => name);
        const choice = { format, archive, level, append: Boolean(appendPlan), appendPlan };
        const all = { ...(await options()), ...choice, names };
        const written = await compress(await Promise.all(inputs.map(inputOf)), target, all);
        const takesFolders = archive ?? archiveWriter(format);
        const shrunk = packerNamed(written.format)
          ? ''
          : ` compressed to ${formatSize(written.compressedSize)}`;
        return {
          summary: `${counted(inputs.length, takesFolders ? 'item' : 'file')}, ${formatSize(written.size)}${shrunk}`,
          warnings: written.skipped?.map(describeSkipped),
        };
      },
    ),

    concatenate: writing(async ({ inputs, target, single }, { options, inputOf }) => {
      const labels = inputs.map(({ name }) => name);
      const all = { ...(await options()), labels, single };
      const joined = await concatenate(await Promise.all(inputs.map(inputOf)), target, all);
      return {
        summary: `${counted(joined.memberCount, 'member')} from ${counted(inputs.length, 'file')}, ${formatSize(joined.compressedSize)}`,
        warnings: joined.warnings.map(({ input, problem }) => describeWarning(labels[input], problem)),
      };
    }),

    extract: writing(
      async ({ file, target, members, only, force }, { signal, options, onProblem, inputOf }) => {
        const path = [file.entry, only].join('/');
        const chosen =
          only === undefined ? undefined : await locateEntry(await files.root(file), path, signal);
        const entries = chosen && [storedPathOf(chosen.node)];
        const all = { ...(await options()), members, entries, force, onProblem, inputName: file.name };
        const written = await extract(await inputOf(file), target, all);
        const size = written.reduce((sum, entry) => sum + entry.size, 0);
        return { summary: `${counted(written.length, 'file')}, ${formatSize(size)}` };
      },
    ),

    saveEntry: writing(async ({ file, target }, { signal, options, onProblem }) => {
      const content = await files.get(file, signal);
      const original = (await files.root(file)).file.stored;
      const size = await saveEntry(content, target, { ...(await options()), original, onProblem });
      return { summary: formatSize(size) };
    }),

    changeZip: writing(async ({ file, target, change, expected }, { output, inputOf }) => {
      const request = { target, change, expected, name: file.name, open: () => files.root(file), inputOf };
      const { skipped, before, after } = await changeZip(request, output);
      return { summary: '', warnings: skipped.map(describeSkipped), before, after };
    }),

    saveEdit: writing(async ({ file, ...edit }, { output }) => ({
      summary: '',
      ...(await saveEdit(() => files.root(file), { ...edit, name: file.name }, output)),
    })),

    saveLines: writing(async (params, { signal, output, onProblem }) => {
      const { file } = await files.root(params.file);
      const options = {
        ...output,
        force: true,
        onProblem,
        original: file.stored,
        mode: file.stored?.derivedMode,
      };
      const { lineCount, size } = await saveLines(await files.view(params, signal), params, options);
      return {
        summary: `${counted(lineCount, 'line')}${params.headerLines > 0 ? ' and the header' : ''}, ${formatSize(size)}`,
      };
    }),

    saveContent: saving(saveContent),
    saveMembers: saving(saveMembers),

    recover: writing(async ({ file, target }, { options, inputOf }) => {
      const recovery = await recover(await inputOf(file), target, await options());
      const warnings = recovery.uncheckedSize > 0 ? ['Unchecked content may be wrong near the damage'] : [];
      return {
        summary: recoverySummary(recovery),
        warnings: [...tarLosses(recovery), ...warnings],
        details: recoveryLines(recovery),
      };
    }),

    compressChoices: () => Promise.resolve(compressChoices()),

    judgeName: ({ name, format }) => Promise.resolve(judgeName(name, format)),

    planAppend: async ({ path }, task) =>
      (await planAppend(path, { ...files.options, ...toOptions(task), addsFiles: true })) ?? { path },

    planEdit: async ({ file, ...question }, task) =>
      planEdit(await files.root(file), { ...question, name: file.name }, toOptions(task)),

    async cleanUp({ target, temporary, appendPlan, isFolder }) {
      await cleanUpWrite(target, temporary, { isFolder, wasAppend: appendPlan !== undefined });
      return null;
    },
  };
}
