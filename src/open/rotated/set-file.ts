/** One file of a rotated log. */
import { sourceFeed } from '../../base/bytes/feed';
import { GzlensError } from '../../base/errors';
import type { ReaderOptions } from '../../base/options';
import { Recent } from '../../base/recent';
import { detectTimes } from '../../content/log/detect-times';
import { linesOf, timesOf } from '../../content/log/log';
import { sampleStream } from '../../core/read/decode-range';
import { MemberFile } from '../../core/read/member-file';
import type { MemberStream } from '../../core/read/member-stream';
import { detectText } from '../../core/text/encoding';
import { formatKind } from '../../formats/abilities';
import type { FileSource } from '../../platform/files/file-source';
import { FormatError, openStream } from '../open-stream';
import type { RotatedName } from './names';

export interface SetFile extends RotatedName {
  name: string;
  source: FileSource;
  /** Says which files seem to be missing before this one. */
  gap?: string;
}

/** What the start of a file's content tells. */
export interface FileStart {
  head: Buffer;
  /** The clock of its first timestamp. */
  clock: number | undefined;
}

const headSize = 8 * 1024;

/** A set that is followed is listed many times a second, and most of its files do not change. */
const starts = new Recent<string, FileStart>(256);

/** A name that promises compression is refused unless it holds that or text, since it is then damaged. */
export async function openSetStream(
  { source, isPacked }: SetFile,
  options: ReaderOptions,
): Promise<MemberStream> {
  const open = (leniency?: 'or plain'): Promise<MemberStream> =>
    openStream(sourceFeed(source), { ...options, cache: false }, leniency);
  if (!isPacked) return open('or plain');
  return open().catch((error: unknown) => {
    if (error instanceof FormatError && formatKind(error.format) === 'text') return open('or plain');
    throw error;
  });
}

/** Runs `work` on a file's content. Resolves to undefined if the file cannot be read, which reading the set reports. */
export async function withContent<T>(
  file: SetFile,
  options: ReaderOptions,
  work: (content: MemberFile) => Promise<T>,
): Promise<T | undefined> {
  try {
    return await work(new MemberFile(file.source, await openSetStream(file, options)));
  } catch (error) {
    if (error instanceof GzlensError && error.code !== 'invalid-argument') return undefined;
    throw error;
  } finally {
    await file.source.closeIfIdle();
  }
}

export async function startOf(file: SetFile, options: ReaderOptions): Promise<FileStart> {
  const { path, version, mtime } = file.source;
  const key = JSON.stringify([path, version, options.timeFormat, options.timeFormats]);
  const read = async ({ stream }: MemberFile): Promise<FileStart> => {
    const head = await sampleStream(stream, {}, headSize);
    const times = timesOf(mtime, (await stream.firstHeader())?.mtime);
    const { first, ambiguity } = detectTimes(linesOf(head, headSize, detectText(head)), times, options);
    return starts.set(key, { head, clock: ambiguity ? undefined : first });
  };
  return (
    starts.get(key) ?? (await withContent(file, options, read)) ?? { head: Buffer.alloc(0), clock: undefined }
  );
}
