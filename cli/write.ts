/** The commands that write a file or a folder. */
import {
  compress,
  type CompressOptions,
  concatenate,
  extract,
  GzlensError,
  type Input,
  type MemberChoice,
  type Output,
  type ReaderOptions,
  recover,
  saveContent,
  saveMembers,
  type TaskOptions,
} from '../src';
import { misuse } from '../src/base/errors';
import { describeSkipped } from '../src/core/write/compression';
import { recoveryLines, recoverySummary, tarLosses } from '../src/core/write/recovery';
import { describeWarning } from '../src/operations/write/concatenate';
import { withRawBytes } from '../src/platform/files/raw-names';
import { isStandardOutput } from '../src/platform/files/standard-streams';
import { type OutputOptions, writeToStream } from '../src/platform/output/output';
import { directTarget } from '../src/platform/output/target-path';
import { toJson } from './json';
import {
  clearProgress,
  type ExitStatus,
  exitStatus,
  inputOf,
  interruptSignal,
  nameOf,
  progressOf,
  reportingProblems,
  waitNoticeOf,
  warn,
} from './terminal';

interface OutputFlags extends ReaderOptions {
  output: string;
  force?: boolean;
}

type CompressFlags = OutputFlags & Omit<CompressOptions, 'name'> & { name?: string | false };

export async function compressFiles(files: string[], flags: CompressFlags): Promise<ExitStatus> {
  const name = flags.name === false ? null : flags.name;
  const { skipped = [] } = await writing(flags, 'compressed', (target, task) =>
    compress(inputsOf(files), target, { ...flags, ...task, name }),
  );
  for (const path of skipped) warn(describeSkipped(path));
  return exitStatus.fine;
}

export async function concat(
  files: string[],
  flags: OutputFlags & { single?: boolean },
): Promise<ExitStatus> {
  const labels = files.map(nameOf);
  const { warnings } = await writing(flags, 'compressed', (target, task) =>
    concatenate(inputsOf(files), target, { ...flags, ...task, labels }),
  );
  for (const { input, problem } of warnings) warn(describeWarning(labels[input], problem));
  return exitStatus.fine;
}

interface PartFlags extends OutputFlags {
  members?: MemberChoice;
  entry?: string[];
}

export function extractFile(file: string, flags: PartFlags): Promise<ExitStatus> {
  if (flags.output === '-') throw misuse('extract writes to a folder; cat writes to standard output');
  return reportingProblems(file, (onProblem) =>
    writing(flags, 'content', (_, task) =>
      extract(inputOf(file), flags.output, { ...flags, ...task, entries: flags.entry, onProblem }),
    ),
  );
}

export const saveContentOf = saving(saveContent, 'content');
export const saveMembersOf = saving(saveMembers, 'compressed');

function saving(save: typeof saveContent, data: 'compressed' | 'content') {
  return (file: string, flags: PartFlags): Promise<ExitStatus> =>
    reportingProblems(file, (onProblem) =>
      writing(flags, data, (target, task) => save(inputOf(file), target, { ...flags, ...task, onProblem })),
    );
}

export async function recoverFile(
  file: string,
  flags: OutputFlags & { json?: boolean },
): Promise<ExitStatus> {
  const recovery = await writing(flags, 'compressed', (target, task) =>
    recover(inputOf(file), target, { ...flags, ...task }),
  );
  const isPiped = flags.output === '-';
  const written = `Wrote ${isPiped ? 'standard output' : nameOf(flags.output)}: ${recoverySummary(recovery)}`;
  const losses = tarLosses(recovery).map((loss) => `${loss}.`);
  const lines = flags.json
    ? [toJson({ file, ...recovery })]
    : [...recoveryLines(recovery), ...losses, written];
  clearProgress();
  await writeToStream(
    isPiped || isStandardOutput(flags.output) ? process.stderr : process.stdout,
    `${lines.join('\n')}\n`,
  );
  return exitStatus.fine;
}

function inputsOf(files: string[]): Input[] {
  if (files.indexOf('-') !== files.lastIndexOf('-')) throw misuse('Standard input can be given only once');
  return withRawBytes(files).map(inputOf);
}

/** Runs a library call that writes `--output`, with progress, and so that Ctrl+C lets it clean up. */
async function writing<T>(
  { output, force }: OutputFlags,
  data: 'compressed' | 'content',
  write: (target: Output, task: TaskOptions & Pick<OutputOptions, 'onWarning' | 'onWait'>) => Promise<T>,
): Promise<T> {
  if (output === '-') {
    if (data === 'compressed' && process.stdout.isTTY && !force)
      throw misuse('Compressed data is not written to a terminal; --force writes it anyway');
    return write(process.stdout, {
      onProgress: process.stdout.isTTY ? undefined : progressOf('standard output'),
    });
  }
  // A pipe may block for good and has nothing to clean up, so Ctrl+C is left to end the process.
  const direct = await directTarget(output);
  const signal = direct && !direct.hasContent ? undefined : interruptSignal();
  const label = nameOf(output);
  try {
    return await write(output, {
      signal,
      onProgress: progressOf(label),
      onWait: waitNoticeOf(label),
      onWarning: warn,
    });
  } catch (error) {
    if (error instanceof GzlensError && error.code === 'exists') error.message += '; --force replaces it';
    throw error;
  }
}
