import { concatenate, GzlensError, type ReaderOptions } from '../src';
import { describeWarning } from '../src/gzip/concatenate';
import {
  complain,
  type ExitStatus,
  exitStatus,
  inputOf,
  interruptSignal,
  nameOf,
  progressOf,
} from './terminal';

export async function concat(
  files: string[],
  { output, force, ...options }: ReaderOptions & { output: string; force?: boolean },
): Promise<ExitStatus> {
  if (output === '-' && process.stdout.isTTY && !force) {
    throw new GzlensError(
      'invalid-argument',
      'Compressed data is not written to a terminal; --force writes it anyway',
    );
  }
  if (files.indexOf('-') !== files.lastIndexOf('-')) {
    throw new GzlensError('invalid-argument', 'Standard input can be given only once');
  }
  const names = files.map(nameOf);
  try {
    const { warnings } = await concatenate(files.map(inputOf), output === '-' ? process.stdout : output, {
      ...options,
      force,
      names,
      signal: output === '-' ? undefined : interruptSignal(),
      onProgress: progressOf(output === '-' ? 'standard output' : nameOf(output)),
    });
    for (const { input, problem } of warnings) complain(`warning: ${describeWarning(names[input], problem)}`);
    return warnings.length > 0 ? exitStatus.warning : exitStatus.fine;
  } catch (error) {
    if (error instanceof GzlensError && error.code === 'exists') error.message += '; --force replaces it';
    throw error;
  }
}
