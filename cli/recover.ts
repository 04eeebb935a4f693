import { recover } from '../src';
import { writeToStream } from '../src/io/output';
import { recoveryLines, recoverySummary } from '../src/recover/report';
import { toJson } from './json';
import { type OutputFlags, writing } from './output';
import { clearProgress, type ExitStatus, exitStatus, inputOf, nameOf } from './terminal';

export async function recoverFile(
  file: string,
  flags: OutputFlags & { json?: boolean },
): Promise<ExitStatus> {
  const recovery = await writing(flags, 'compressed', (target, task) =>
    recover(inputOf(file), target, { ...flags, ...task }),
  );
  const isPiped = flags.output === '-';
  const written = `Wrote ${isPiped ? 'standard output' : nameOf(flags.output)}: ${recoverySummary(recovery)}`;
  const lines = flags.json ? [toJson({ file, ...recovery })] : [...recoveryLines(recovery), written];
  clearProgress();
  await writeToStream(isPiped ? process.stderr : process.stdout, `${lines.join('\n')}\n`);
  return exitStatus.fine;
}
