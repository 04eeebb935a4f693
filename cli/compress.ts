import { compress, type CompressOptions } from '../src';
import { inputsOf, type OutputFlags, writing } from './output';
import { type ExitStatus, exitStatus } from './terminal';

type Flags = OutputFlags & Omit<CompressOptions, 'name'> & { name?: string | false };

export async function compressFiles(files: string[], flags: Flags): Promise<ExitStatus> {
  const name = flags.name === false ? null : flags.name;
  await writing(flags, 'compressed', (target, task) =>
    compress(inputsOf(files), target, { ...flags, ...task, name }),
  );
  return exitStatus.fine;
}
