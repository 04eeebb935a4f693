import { compress, type CompressOptions } from '../src';
import { describeSkipped } from '../src/core/write/compression';
import { inputsOf, type OutputFlags, writing } from './output';
import { type ExitStatus, exitStatus, warn } from './terminal';

type Flags = OutputFlags & Omit<CompressOptions, 'name'> & { name?: string | false };

export async function compressFiles(files: string[], flags: Flags): Promise<ExitStatus> {
  const name = flags.name === false ? null : flags.name;
  const { skipped = [] } = await writing(flags, 'compressed', (target, task) =>
    compress(inputsOf(files), target, { ...flags, ...task, name }),
  );
  for (const path of skipped) warn(describeSkipped(path));
  return exitStatus.fine;
}
