import { fstatSync } from 'node:fs';
import { DamageError, type Problem } from '../src';
import { openInput } from '../src/io/input';
import { type ContentRange, decodeRange } from '../src/members/decode-range';
import { openMemberStream } from '../src/members/member-stream';
import { fileStart } from '../src/members/step';
import {
  complainOf,
  type ExitStatus,
  exitStatus,
  inputOf,
  nameOf,
  print,
  progressOf,
  worse,
} from './terminal';

export async function cat(file: string, range: ContentRange): Promise<ExitStatus> {
  let status: ExitStatus = exitStatus.fine;
  const onProblem = (problem: Problem): void => {
    complainOf(file, problem);
    status = worse(status, exitStatus[problem.severity]);
  };
  // A pager at the other end of a pipe shares the terminal, so progress is shown only when writing to a file.
  const onProgress = fstatSync(process.stdout.fd).isFile() ? progressOf(nameOf(file)) : undefined;

  const input = await openInput(inputOf(file));
  try {
    const stream = await openMemberStream(input.feed);
    for await (const chunk of decodeRange(stream, fileStart, range, { onProblem, onProgress }))
      await print(chunk);
  } catch (error) {
    if (!(error instanceof DamageError)) throw error;
    onProblem(error.problem);
  } finally {
    await input.close();
  }
  return status;
}
