import { compress, type CompressOptions } from '../src';
import { describeSkipped } from '../src/zip/add-inputs';
import { inputsOf, type OutputFlags, writing } from './output';
import { complain, type ExitStatus, exitStatus } from './terminal';

type Flags = OutputFlags & Omit<CompressOptions, 'name'> & { name?: string | false };

const suffixes = { zip: /\.zip$/i, zstd: /\.(t?zst|zstd)$/i } as const;

export async function compressFiles(files: string[], flags: Flags): Promise<ExitStatus> {
  const name = flags.name === false ? null : flags.name;
  const format = flags.format ?? (['zip', 'zstd'] as const).find((each) => suffixes[each].test(flags.output));
  const { skipped = [] } = await writing(flags, 'compressed', (target, task) =>
    compress(inputsOf(files), target, { ...flags, ...task, name, format }),
  );
  for (const path of skipped) complain(`warning: ${describeSkipped(path)}`);
  return skipped.length > 0 ? exitStatus.warning : exitStatus.fine;
}
