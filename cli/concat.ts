import { concatenate } from '../src';
import { describeWarning } from '../src/operations/write/concatenate';
import { inputsOf, type OutputFlags, writing } from './output';
import { type ExitStatus, exitStatus, nameOf, warn } from './terminal';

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
