/** What the commands that write have in common. */
import { GzlensError, type Input, type Output, type ReaderOptions, type TaskOptions } from '../src';
import { withRawBytes } from '../src/platform/files/raw-names';
import type { OutputOptions } from '../src/platform/output/output';
import { directTarget } from '../src/platform/output/target-path';
import { inputOf, interruptSignal, nameOf, progressOf, waitNoticeOf, warn } from './terminal';

export interface OutputFlags extends ReaderOptions {
  output: string;
  force?: boolean;
}

export function inputsOf(files: string[]): Input[] {
  if (files.indexOf('-') !== files.lastIndexOf('-'))
    throw new GzlensError('invalid-argument', 'Standard input can be given only once');
  return withRawBytes(files).map(inputOf);
}

/** Runs a library call that writes `--output`, with progress, and so that Ctrl+C lets it clean up. */
export async function writing<T>(
  { output, force }: OutputFlags,
  data: 'compressed' | 'content',
  write: (target: Output, task: TaskOptions & Pick<OutputOptions, 'onWarning' | 'onWait'>) => Promise<T>,
): Promise<T> {
  if (output === '-') {
    if (data === 'compressed' && process.stdout.isTTY && !force)
      throw new GzlensError(
        'invalid-argument',
        'Compressed data is not written to a terminal; --force writes it anyway',
      );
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
