import { visible } from '../../base/display';
import { DamageError, type GzlensError, misuse } from '../../base/errors';
import type { WriterFormat } from '../../base/format';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import { archiveFormat, sequentialFormat, streamFormat, writerNamed, writerOf } from '../../formats/lookup';
import { detectContent } from '../../open/detect';
import { FormatError, openFile, whileOpen } from '../../open/open-stream';
import { checkIsNoPart } from '../../open/parts/open-whole';
import { FileSource } from '../../platform/files/file-source';
import type { AppendPoint } from '../../platform/output/append-sink';
import type { WaitOptions } from '../../platform/output/lock';
import type { Output } from '../../platform/output/output';
import { withTargetLock } from '../../platform/output/target-lock';
import { directTarget } from '../../platform/output/target-path';

export interface AppendPlan {
  path: string;
  /** It is absent when the target is empty or missing. */
  format?: WriterFormat;
  /** Where to append. It is absent when the file does not exist yet. */
  point?: AppendPoint;
}

export interface AppendOptions extends ReaderOptions, TaskOptions, WaitOptions {
  format?: WriterFormat;
  /** Whole files are to be appended, and not more of the target's own content. */
  addsFiles?: boolean;
}

/** Makes the error for appending one archive to a file that has content. */
export function cannotAppendArchive(path: string, format: string): GzlensError {
  return misuse(
    `Cannot append to ${visible(path)}: readers would not find a ${format} after what it holds. Write a new ${format}`,
  );
}

/** Checks a target while holding its lock. A device or a pipe gets no plan, and is just written to. */
export async function planAppend(path: Output, options: AppendOptions): Promise<AppendPlan | undefined> {
  if (typeof path !== 'string') throw misuse('Only a file can be appended to');
  const direct = await directTarget(path);
  if (direct && !direct.hasContent) return undefined;
  return withTargetLock(path, options, async () => {
    await checkIsNoPart(path, options);
    return examineTarget(path, options);
  });
}

/** Checks that other readers would reach a member that is appended, which they do only in a flawless file. */
export async function examineTarget(path: string, options: AppendOptions): Promise<AppendPlan> {
  const source = await FileSource.openIfThere(path);
  if (!source) return { path };
  const { size, version } = source;
  await source.checkWritable();
  if (size === 0) return { path, point: { end: 0, size, version } };

  const refusal = `Cannot append to ${visible(path)}`;
  const opening = openFile(source, options).catch((error: unknown) => {
    throw error instanceof FormatError
      ? new DamageError(error.problem, `${refusal}: ${error.message}`)
      : error;
  });
  return whileOpen(opening, async (file) => {
    const { scan, stream } = file;
    const found = streamFormat(stream.format);
    const writer = found?.canJoin ? writerOf(found, await file.stream.firstHeader()) : undefined;
    if (sequentialFormat(stream.format))
      throw misuse(`${refusal}: it is a ${stream.format}, in which the new file would not show`);
    if (!found || !writer)
      throw misuse(`${refusal}: it is ${stream.format}, which has no room for a further member`);
    const { name: format } = writer;
    const { format: wanted = format } = options;
    // A variant such as BGZF counts as its base format, so asking for that appends more of the variant.
    if (wanted !== format && wanted !== found.name) {
      const hasVariants = found.writers?.some(({ wrote }) => wrote) && !writer.wrote;
      throw misuse(
        `${refusal} as ${writerNamed(wanted).label ?? wanted}: it is ${hasVariants ? 'ordinary ' : ''}${format}`,
      );
    }
    const content = detectContent(await file.sample(undefined, options));
    if (options.addsFiles && archiveFormat(content))
      throw misuse(`${refusal}: it holds a ${content}, in which the new file would not show`);

    await scan.until(() => scan.report.problems.length > 0, options);
    const problem = scan.report.problems.at(0);
    const advice = found.recover ? '. Run recover on it first' : '';
    if (problem) throw new DamageError(problem, `${refusal}: ${problem.message}${advice}`);
    return { path, format, point: { end: size - scan.report.padding, size, version } };
  });
}
