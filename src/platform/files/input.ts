import { type BigIntStats, createReadStream, type Stats } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { type ByteSource, bytesSource } from '../../base/bytes/byte-source';
import { type Feed, holdFeed, sourceFeed, StreamFeed } from '../../base/bytes/feed';
import { visible } from '../../base/display';
import { GzlensError, misuse } from '../../base/errors';
import { derivedMode, FileSource, type StoredSource } from './file-source';
import { systemPath } from './raw-names';
import { withRealInput } from './standard-streams';
import { explain } from './system-error';

const maxPageSize = 64 * 1024;

/** A path, bytes in memory, or a `ByteSource`. */
export type SeekableInput = string | Uint8Array | ByteSource;

/** A `SeekableInput`, or something that can be read only once: a Node or web stream, or a pipe's path. */
export type Input = SeekableInput | AsyncIterable<Uint8Array>;

export interface OpenInput {
  feed: Feed;
  /** This is set when the input can seek. */
  source?: ByteSource;
  /** This is set when the input is on a disk. */
  file?: StoredSource;
  /** Permissions for a file made from this one, when it is a file. */
  mode?: number;
  close(): Promise<void>;
}

export async function openSource(input: SeekableInput): Promise<ByteSource> {
  if (typeof input === 'string') return FileSource.open(input);
  if (input instanceof Uint8Array) return bytesSource(input);
  if (Number.isSafeInteger((input as Partial<ByteSource> | null)?.size)) return input;
  throw misuse('Expected a path, a Uint8Array or a ByteSource');
}

export async function openInput(input: Input, signal?: AbortSignal): Promise<OpenInput> {
  const stats = typeof input === 'string' ? await stat(systemPath(input)).catch(() => undefined) : undefined;
  const stream = await asStream(input, stats);
  const mode = stats?.isFile() ? derivedMode(stats.mode) : undefined;
  if (stream) {
    const feed = new StreamFeed(stream, signal);
    const close = (): Promise<void> => {
      feed.close();
      return Promise.resolve();
    };
    return { feed, mode, close };
  }
  const source = await openSource(input as SeekableInput);
  const file = source instanceof FileSource ? source : undefined;
  return { feed: sourceFeed(source), source, file, mode, close: async () => file?.close() };
}

/** As `openInput`, for a path whose state is known already. An ordinary file then needs no call of the system. */
export async function openKnown(path: string, stats: BigIntStats, signal?: AbortSignal): Promise<OpenInput> {
  if (!stats.isFile() || mayMisstateSize(stats) || systemPath(path) !== path) return openInput(path, signal);
  const file = FileSource.withStats(path, stats);
  return { feed: sourceFeed(file), source: file, file, mode: file.derivedMode, close: () => file.close() };
}

/** Opens an input for work that has to seek. A stream is read into memory first. */
export async function openSeekable(
  input: Input,
  signal?: AbortSignal,
): Promise<OpenInput & { source: ByteSource }> {
  const opened = await openInput(input, signal);
  if (opened.source) return { ...opened, source: opened.source };
  try {
    return { ...(await openSeekable(await holdFeed(opened.feed))), mode: opened.mode };
  } finally {
    await opened.close();
  }
}

export function isStream(input: Input): input is AsyncIterable<Uint8Array> {
  return Symbol.asyncIterator in Object(input);
}

/** Returns the input as a stream if it cannot seek, and undefined if it can. */
async function asStream(
  input: Input,
  stats: Stats | undefined,
): Promise<AsyncIterable<Uint8Array> | undefined> {
  if (typeof input !== 'string') return isStream(input) ? withRealInput(input) : undefined;
  if (stats && systemPath(input) !== input) return readRawNamed(input, stats);
  if (!stats || stats.isDirectory()) return undefined;
  // A file that cannot be read is reported by the read that follows.
  const canSeek = stats.isFile() && (await endsAtItsSize(input, stats).catch(() => true));
  return canSeek ? undefined : readPipe(input);
}

/** Files in `/proc` and `/sys` take no blocks, and state a size of 0 or of one page whatever they hold. */
export function mayMisstateSize({ blocks, size }: Stats | BigIntStats): boolean {
  return Number(blocks) === 0 && size <= maxPageSize;
}

async function endsAtItsSize(path: string, stats: Stats): Promise<boolean> {
  if (!mayMisstateSize(stats)) return true;
  const { size } = stats;
  const handle = await open(path);
  try {
    const { bytesRead } = await handle.read(Buffer.alloc(size + 1), 0, size + 1, 0);
    return bytesRead === size;
  } finally {
    await handle.close();
  }
}

/** A `FileSource` cannot open a name that is not UTF-8, so such a file is read as a stream. */
async function* readRawNamed(path: string, before: Stats): AsyncGenerator<Uint8Array> {
  yield* readPipe(path);
  const after = await stat(systemPath(path)).catch(() => undefined);
  if (before.isFile() && (after?.size !== before.size || after.mtimeMs !== before.mtimeMs))
    throw new GzlensError('changed', `${visible(path)} changed while it was being read`);
}

async function* readPipe(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(systemPath(path));
  } catch (error) {
    throw explain(error, 'read', path);
  }
}
