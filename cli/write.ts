/** The commands that write a file or a folder. */
import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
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
import { archiveWriter, packerNamed, writables } from '../src/formats/lookup';
import { type DefaultTarget, defaultTarget } from '../src/operations/extract/default-target';
import { describeWarning } from '../src/operations/write/concatenate';
import { isFolder } from '../src/platform/files/files-below';
import { withRawBytes } from '../src/platform/files/raw-names';
import { isStandardOutput } from '../src/platform/files/standard-streams';
import { type OutputOptions, writeToStream } from '../src/platform/output/output';
import { directTarget } from '../src/platform/output/target-path';
import { eachFile } from './each-file';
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

/** Without `--output`, each file is compressed beside itself, and standard input to standard output. */
export function compressFiles(
  files: string[],
  flags: Omit<CompressFlags, 'output'> & { output?: string; stdout?: boolean },
): Promise<ExitStatus> {
  const output = flags.stdout ? '-' : flags.output;
  if (output !== undefined) return compressInto(files, { ...flags, output });
  const { format = 'gzip', force } = flags;
  const suffix = writables().find(({ name }) => name === format)?.suffixes[0] ?? '';
  return eachFile(files, async (file) => {
    if (file === '-') return compressInto([file], { ...flags, output: '-' });
    if (isFolder(file) && !packerNamed(format) && !archiveWriter(format))
      throw misuse(
        `${nameOf(file)} is a folder: name an archive for it with -o, such as a .tar.gz or a .zip`,
      );
    if (file.toLowerCase().endsWith(suffix) && !force) {
      warn(`${nameOf(file)} is named ${suffix} already, and was left alone; --force compresses it again`);
      return exitStatus.fine;
    }
    const named = isFolder(file) ? resolve(file) : file;
    return compressInto([file], { ...flags, output: named + suffix });
  });
}

async function compressInto(files: string[], flags: CompressFlags): Promise<ExitStatus> {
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

export async function extractFile(
  file: string,
  flags: Omit<PartFlags, 'output'> & { output?: string },
): Promise<ExitStatus> {
  const output = flags.output ?? ((flags.entry ?? flags.members) && '.');
  if (output !== undefined) return extractInto(file, { ...flags, output });
  if (file === '-' || (existsSync(file) && !statSync(file).isFile() && !isFolder(file)))
    throw misuse('A pipe has no name to extract it under: give a folder with -o');
  let target = undefined as DefaultTarget | undefined;
  const status = await reportingProblems(file, async () => {
    target = await defaultTarget(file, { ...flags, onProgress: progressOf(nameOf(file)) });
  });
  if (!target) return status;
  const { kind, path } = target;
  if (kind === 'new' && !flags.force && existsSync(path))
    throw new GzlensError(
      'exists',
      `${nameOf(path)} exists already: choose a folder with -o, or --force extracts into it`,
    );
  return (kind === 'file' ? saveContentOf : extractInto)(file, { ...flags, output: path });
}

function extractInto(file: string, flags: PartFlags): Promise<ExitStatus> {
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
