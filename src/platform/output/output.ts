import { stat } from 'node:fs/promises';
import { Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { abortable } from '../../base/bytes/abortable';
import { buffered, directSink, type Sink, type Write } from '../../base/bytes/sink';
import { visible } from '../../base/display';
import { type GzlensError, misuse } from '../../base/errors';
import { writeIfRedirected } from '../files/standard-streams';
import { explain } from '../files/system-error';
import { openDirectSink } from './direct-sink';
import { alreadyExists, openReplacement, type OutputOptions } from './file-sink';
import { directTarget } from './target-path';

/** A path, or a Node stream, which is left open. */
export type Output = string | NodeJS.WritableStream;

export type { OutputOptions };

/**
 * The one way to write: to a temporary file beside the target, flushed to disk, then renamed. Failure or
 * cancellation leaves the target as it was, and no file behind. Streams, devices and descriptors are written directly.
 */
export async function writeOutput<T>(
  target: Output,
  options: OutputOptions,
  produce: (write: Write, sink: Sink) => Promise<T>,
): Promise<T> {
  const sink = await openSink(target, options);
  try {
    const result = await produce(sink.write, sink);
    await sink.commit();
    return result;
  } catch (error) {
    await sink.discard();
    throw error;
  }
}

export async function openSink(target: Output, options: OutputOptions): Promise<Sink> {
  return buffered(typeof target === 'string' ? await pathSink(target, options) : streamSink(target, options));
}

export function writeToStream(stream: NodeJS.WritableStream, data: Uint8Array | string): Promise<void> {
  return new Promise((resolve, reject) => {
    if (writeIfRedirected(stream, data)) resolve();
    else stream.write(data, (error) => (error ? reject(error) : resolve()));
  });
}

export async function endStream(stream: NodeJS.WritableStream): Promise<void> {
  await finished(stream.end(), { readable: false });
}

/** Makes a stream that collects all that is written to it in `parts`. */
export function gatheringStream(parts: Buffer[]): NodeJS.WritableStream {
  return new Writable({
    write(part: Buffer, _, done) {
      parts.push(part);
      done();
    },
  });
}

export function refuseOriginal(path: string): GzlensError {
  return misuse(`${visible(path)} is the file being read, which is never changed`);
}

async function pathSink(target: string, options: OutputOptions): Promise<Sink> {
  const direct = await directTarget(target);
  if (await options.original?.isAt(target)) throw refuseOriginal(target);
  if (direct) return openDirectSink(direct, target, options.signal);
  const existing = await stat(target).catch(() => undefined);
  if (existing?.isDirectory()) throw explain({ code: 'EISDIR' }, 'write', target);
  if (existing && !options.force) throw alreadyExists(target);
  return openReplacement(target, existing, options);
}

function streamSink(stream: NodeJS.WritableStream, { signal }: OutputOptions): Sink {
  if (typeof (stream as Partial<NodeJS.WritableStream> | null)?.write !== 'function')
    throw misuse('Expected a path or a Node stream to write to');
  // A failed write rejects here, but also emits `error` later, which without a listener ends the process.
  const ignoreError = (): void => undefined;
  let hasFailed = false;
  stream.once('error', ignoreError);
  return directSink(
    // A stream may keep what it is given, so it gets a copy.
    (bytes) =>
      abortable(writeToStream(stream, Buffer.from(bytes)), signal).catch((error: unknown) => {
        hasFailed = true;
        throw error;
      }),
    () => {
      if (!hasFailed) stream.removeListener('error', ignoreError);
    },
  );
}
