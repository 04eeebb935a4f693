/** Reads nested layers of compression as streams. Unlike a `Container`, this also works on pipes. */
import { bytesSource } from '../base/bytes/byte-source';
import { sourceFeed, StreamFeed } from '../base/bytes/feed';
import { GzlensError } from '../base/errors';
import { type Format, type Identity, maxLayers } from '../base/format';
import type { DecodeOptions, ReaderOptions, TaskOptions } from '../base/options';
import type { Problem } from '../base/problem';
import { contentHeadSize } from '../core/format/definition';
import { decodeRange, sampleStream } from '../core/read/decode-range';
import type { MemberStream } from '../core/read/member-stream';
import { streamFormat } from '../formats/lookup';
import { detectContent, identifyContent } from './detect';
import { openStream } from './open-stream';

/** The sample is large because each layer loses some of it: zstd decodes nothing of a truncated block. */
const layeredSampleSize = 2 * 1024 * 1024;

/** The content that lies under all the compression of a stream. */
export interface Innermost {
  format: Format;
  /** How many layers of compression are around it, the stream's own included. */
  layers: number;
}

/** Identifies the content of a stream. The stream can still be read from its start afterwards. */
export function identifyStream(stream: MemberStream, options: TaskOptions): Promise<Identity> {
  if (!stream.hasMembers) return Promise.resolve({ format: stream.format });
  return identifyContent({ first: (length) => sampleStream(stream, options, length) });
}

/** Finds the innermost format in a sample, up to the layer limit. This does not consume the stream. */
export async function peekInnermost(stream: MemberStream, options: TaskOptions): Promise<Innermost> {
  let { format } = stream;
  let layers = 0;
  for (let layer = stream; streamFormat(format) && layers < maxLayers; layers++) {
    format = detectContent(await sampleStream(layer, options, contentHeadSize));
    if (!streamFormat(format)) continue;
    const sample = await sampleStream(layer, options, layeredSampleSize);
    layer = await openStream(sourceFeed(bytesSource(sample)), innerOptions(stream.options));
  }
  return { format, layers };
}

/** Opens decoded bytes as a file of their own. */
export function openChunks(
  chunks: AsyncIterable<Uint8Array>,
  outer: ReaderOptions,
  signal: AbortSignal | undefined,
): Promise<MemberStream> {
  return openStream(new StreamFeed(chunks, signal), innerOptions(outer), 'or plain');
}

/** A stream with some of its layers taken off. */
interface Unwrapped {
  stream: MemberStream;
  /** The options to read `stream` with. They add the number of the layer to each problem. */
  options: DecodeOptions;
  layers: number;
  /** Ends the passes over the outer layers. */
  close: () => Promise<void>;
}

/**
 * Takes layers off a stream. Their problems are reported while the inner stream is read.
 * @param count How many layers to take off, or a test of whether to take off another.
 * @param removed How many were taken off before.
 */
export async function unwrap(
  stream: MemberStream,
  count: number | ((layer: MemberStream) => Promise<boolean>),
  options: DecodeOptions,
  removed = 0,
): Promise<Unwrapped> {
  const { signal } = options;
  const optionsOf = (layers: number): DecodeOptions =>
    layers === 0
      ? options
      : { signal, onProblem: (problem) => options.onProblem?.(inLayer(layers + 1, problem)) };
  const passes: AsyncGenerator<Uint8Array, void>[] = [];
  const close = async (): Promise<void> => {
    for (const chunks of passes.toReversed()) await chunks.return();
  };
  let layer = stream;
  try {
    while (typeof count === 'number' ? passes.length < count : await count(layer)) {
      const chunks = decodeRange(layer, { ahead: { content: true } }, {}, optionsOf(removed + passes.length));
      passes.push(chunks);
      layer = await openChunks(chunks, stream.options, signal);
      if (layer.hasMembers) checkLayers(removed + passes.length);
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { stream: layer, options: optionsOf(removed + passes.length), layers: passes.length, close };
}

/** The offsets in a problem of an inner layer are not those of the file, so its message names the layer. */
export function inLayer(number: number, problem: Problem): Problem {
  return { ...problem, message: `In layer ${number}: ${problem.message}` };
}

/** Returns the options for a nested file. `raw`, `brotli` and `cache` apply only to the outermost file. */
export function innerOptions(outer: ReaderOptions): ReaderOptions {
  return { ...outer, raw: false, brotli: false, cache: false };
}

/** Throws if no further layer may be opened after `removed` layers have been taken off. */
export function checkLayers(removed: number): void {
  if (removed >= maxLayers)
    throw new GzlensError('too-large', `Layers of compression are taken off to a limit of ${maxLayers}`);
}
