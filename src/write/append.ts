import { DamageError, GzlensError } from '../errors';
import type { AppendPoint } from '../io/append-sink';
import { FileSource } from '../io/file-source';
import type { Output } from '../io/output';
import { MemberFile } from '../members/member-file';
import { FormatError } from '../members/member-stream';
import type { ReaderOptions, TaskOptions } from '../options';
import { visible } from '../text/display';
import type { WriterFormat } from './writer';

export interface AppendPlan {
  path: string;
  /** Absent when the target has none yet. */
  format?: WriterFormat;
  /** Absent when there is no such file yet. */
  point?: AppendPoint;
}

/** Checks that other readers would reach a member that is appended, which they do only in a flawless file. */
export async function planAppend(
  path: Output,
  options: ReaderOptions & TaskOptions & { format?: WriterFormat },
): Promise<AppendPlan> {
  if (typeof path !== 'string') throw new GzlensError('invalid-argument', 'Only a file can be appended to');
  const source = await FileSource.open(path).catch((error: unknown) => {
    if (error instanceof GzlensError && error.code === 'not-found') return undefined;
    throw error;
  });
  if (!source) return { path };
  const { size, version } = source;
  if (size === 0) return { path, point: { end: 0, size, version } };

  const refusal = `Cannot append to ${visible(path)}`;
  const file = await MemberFile.open(source, options).catch((error: unknown) => {
    throw error instanceof FormatError
      ? new DamageError(error.problem, `${refusal}: ${error.message}`)
      : error;
  });
  try {
    const { scan } = file;
    await scan.until(() => scan.report.problems.length > 0, options);
    const problem = scan.report.problems.at(0);
    if (problem) throw new DamageError(problem, `${refusal}: ${problem.message}. Run recover on it first`);

    const format = (await file.firstHeader())?.bgzfBlockSize ? 'bgzf' : 'gzip';
    if (format === 'gzip' && options.format === 'bgzf')
      throw new GzlensError('invalid-argument', `${refusal} as BGZF: it is ordinary gzip`);
    return { path, format, point: { end: size - scan.report.padding, size, version } };
  } finally {
    await file.close();
  }
}
