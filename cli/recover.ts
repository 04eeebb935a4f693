import { recover } from '../src';
import { recoveryLines, recoverySummary, tarLosses } from '../src/core/write/recovery';
import { isStandardOutput } from '../src/platform/files/standard-streams';
import { writeToStream } from '../src/platform/output/output';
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
