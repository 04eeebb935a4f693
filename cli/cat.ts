import { fstatSync } from 'node:fs';
import { DamageError, type Problem, type ReaderOptions } from '../src';
import { openInput } from '../src/io/input';
import { decodeStreamRange } from '../src/members/decode-range';
import { MemberFile } from '../src/members/member-file';
import { MemberStream } from '../src/members/member-stream';
import type { ContentRange } from '../src/members/range-cutter';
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

export async function cat(file: string, options: ContentRange & ReaderOptions): Promise<ExitStatus> {
  let status: ExitStatus = exitStatus.fine;
  const onProblem = (problem: Problem): void => {
    complainOf(file, problem);
    status = worse(status, exitStatus[problem.severity]);
  };
  // A pager at the other end of a pipe shares the terminal, so progress is shown only when writing to a file.
  const onProgress = fstatSync(process.stdout.fd).isFile() ? progressOf(nameOf(file)) : undefined;

  const input = await openInput(inputOf(file));
  let seekable: MemberFile | undefined;
  try {
    seekable = input.file && (await MemberFile.open(input.file, options));
    const chunks = seekable
      ? seekable.chunks(options, { onProblem, onProgress })
      : decodeStreamRange(await MemberStream.open(input.feed, options), options, { onProblem, onProgress });
    for await (const chunk of chunks) await print(chunk);
  } catch (error) {
    if (!(error instanceof DamageError)) throw error;
    onProblem(error.problem);
  } finally {
    await (seekable ?? input).close();
  }
  return status;
}
