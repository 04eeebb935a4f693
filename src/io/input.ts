import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { GzlensError } from '../errors';
import { type ByteSource, bytesSource } from './byte-source';
import { type Feed, holdFeed, sourceFeed, StreamFeed } from './feed';
import { FileSource } from './file-source';
import { explain } from './system-error';

/** A path, bytes in memory, or a `ByteSource`. */
export type SeekableInput = string | Uint8Array | ByteSource;

/** Also a Node stream, a web stream or the path of a pipe, which can be read only once. */
export type Input = SeekableInput | AsyncIterable<Uint8Array>;

export interface OpenInput {
  feed: Feed;
  /** Set when the input can seek. */
  source?: ByteSource;
  /** Set when the input is a file on a disk. */
  file?: FileSource;
  close(): Promise<void>;
}

export async function openSource(input: SeekableInput): Promise<ByteSource> {
  if (typeof input === 'string') return FileSource.open(input);
  if (input instanceof Uint8Array) return bytesSource(input);
  if (Number.isSafeInteger((input as Partial<ByteSource> | null)?.size)) return input;
  throw new GzlensError('invalid-argument', 'Expected a path, a Uint8Array or a ByteSource');
}

export async function openInput(input: Input, signal?: AbortSignal): Promise<OpenInput> {
  const stream = await asStream(input);
  if (stream) {
    const feed = new StreamFeed(stream, signal);
    const close = (): Promise<void> => {
      feed.close();
      return Promise.resolve();
    };
    return { feed, close };
  }
  const source = await openSource(input as SeekableInput);
  const file = source instanceof FileSource ? source : undefined;
  return { feed: sourceFeed(source), source, file, close: async () => file?.close() };
}

/** For work that has to seek: a stream is read into memory first. */
export async function openSeekable(
  input: Input,
  signal?: AbortSignal,
): Promise<OpenInput & { source: ByteSource }> {
  const opened = await openInput(input, signal);
  if (opened.source) return { ...opened, source: opened.source };
  try {
    return await openSeekable(await holdFeed(opened.feed));
  } finally {
    await opened.close();
  }
}

/** The input as a stream, when it cannot seek. */
async function asStream(input: Input): Promise<AsyncIterable<Uint8Array> | undefined> {
  if (typeof input !== 'string') {
    return Symbol.asyncIterator in Object(input) ? (input as AsyncIterable<Uint8Array>) : undefined;
  }
  const stats = await stat(input).catch(() => undefined);
  return stats && !stats.isFile() && !stats.isDirectory() ? readPipe(input) : undefined;
}

async function* readPipe(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(path);
  } catch (error) {
    throw explain(error, 'read', path);
  }
}
