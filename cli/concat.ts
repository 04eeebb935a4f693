import { concatenate } from '../src';
import { describeWarning } from '../src/write/concatenate';
import { inputsOf, type OutputFlags, writing } from './output';
import { complain, type ExitStatus, exitStatus, nameOf } from './terminal';

export async function concat(
  files: string[],
  flags: OutputFlags & { single?: boolean },
): Promise<ExitStatus> {
  const labels = files.map(nameOf);
  const { warnings } = await writing(flags, 'compressed', (target, task) =>
    concatenate(inputsOf(files), target, { ...flags, ...task, labels }),
  );
  for (const { input, problem } of warnings) complain(`warning: ${describeWarning(labels[input], problem)}`);
  return warnings.length > 0 ? exitStatus.warning : exitStatus.fine;
}
