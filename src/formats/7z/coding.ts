/** Chains the coders of a block into one reader of its content. */
import { type ByteSource, noBytes, readBytes, sliceSource } from '../../base/bytes/byte-source';
import { sourceFeed, StreamFeed } from '../../base/bytes/feed';
import { gapIn } from '../../base/bytes/file-parts';
import type { ReaderOptions } from '../../base/options';
import type { ProblemKind } from '../../base/problem';
import { joinBcj2 } from '../../codecs/filters/bcj2';
import type { Filter } from '../../codecs/filters/filter';
import { innerSetup } from '../../core/decode/member-decoder';
import { type Decoder, fileStart, type RestartPoint, type WantsBlock } from '../../core/decode/step';
import { type Keys, parseAesProperties } from './aes';
import type { Block, Coder, PackedStream } from './blocks';
import { methodOfCoder } from './methods';

const readSize = 256 * 1024;

/** A block cannot be decoded further. The message ends a sentence. */
export class BlockFailure extends Error {
  constructor(
    readonly kind: ProblemKind,
    cause: string,
  ) {
    super(cause);
  }
}

/** Each chunk is valid until the next is asked for, and may be empty. */
export type Chunks = AsyncGenerator<Uint8Array, void>;

/** What a coder gives. Bytes that are only stored or encrypted can be read at any offset. */
export type Output = ByteSource | Chunks;

export interface CodingSetup {
  source: ByteSource;
  keys: Keys;
  options: ReaderOptions;
}

/** The restart points of a block. It has some only if its last coder is a decoder whose input can seek. */
export interface Restarts {
  start: RestartPoint;
  wantsBlock: WantsBlock;
  add: (point: RestartPoint) => void;
}

export function openBlock(block: Block, setup: CodingSetup, restarts?: Restarts): Promise<Output> {
  return outputOf(block.last, setup, restarts);
}

async function outputOf(
  from: Coder | PackedStream,
  setup: CodingSetup,
  restarts?: Restarts,
): Promise<Output> {
  const { source, keys, options } = setup;
  if ('offset' in from) {
    const end = Math.min(
      from.offset + from.size,
      gapIn(source, from.offset, from.offset + from.size)?.offset ?? source.size,
    );
    return sliceSource(source, from.offset, Math.max(end - from.offset, 0));
  }
  const { name, decoder, filter, propertySizes } = methodOfCoder(from);
  const { properties, size } = from;
  const invalid = new BlockFailure('bad-header', `its ${name} coder is described wrongly`);
  if (!decoder && !filter && !['stored', 'aes', 'bcj2'].includes(name))
    throw new BlockFailure(
      'unsupported-method',
      `it is compressed with ${name}, which gzlens does not decode. 7-Zip opens it`,
    );
  if (
    from.inputs.length !== (name === 'bcj2' ? 4 : 1) ||
    propertySizes?.includes(properties.length) === false
  )
    throw invalid;
  const inputs = await Promise.all(from.inputs.map((input) => outputOf(input, setup)));
  const [input] = inputs;

  if (name === 'bcj2') return joinBcj2(inputs.map(chunksOf), size);
  if (filter) return filtered(chunksOf(input), filter(properties), size);
  if (decoder) {
    const feed = isSource(input) ? sourceFeed(input) : new StreamFeed(input);
    const own = isSource(input) ? restarts : undefined;
    const { start = fileStart, wantsBlock = (): boolean => false } = own ?? {};
    return decoded(
      decoder({ ...innerSetup(feed, { engine: options.engine }), start, wantsBlock }, from),
      name,
      own,
    );
  }
  if (name === 'stored') return input;
  const parameters = parseAesProperties(properties);
  if (!parameters || !isSource(input)) throw invalid;
  const plain = await keys.decrypt(input, parameters, options.password ?? '');
  return sliceSource(plain, 0, Math.min(size, plain.size));
}

export function isSource(output: Output): output is ByteSource {
  return 'read' in output;
}

export async function* chunksOf(output: Output): Chunks {
  if (!isSource(output)) return yield* output;
  for (let offset = 0; offset < output.size; offset += readSize)
    yield await readBytes(output, offset, Math.min(readSize, output.size - offset));
}

/** @param size What a filter holds back is final only at the true end, which this tells from a cut. */
async function* filtered(chunks: Chunks, filter: Filter, size: number): Chunks {
  for await (const bytes of chunks) {
    const part = bytes.subarray(0, size);
    size -= part.length;
    yield filter.push(part);
    if (size > 0) continue;
    yield filter.finish();
    return;
  }
}

async function* decoded(decoder: Decoder, name: string, restarts: Restarts | undefined): Chunks {
  for (const step of decoder.steps()) {
    if (step.type === 'wait') await step.until();
    else if (step.type === 'content') yield step.bytes;
    else if (step.type === 'busy') yield noBytes;
    else if (step.type === 'block') restarts?.add(step.point);
    else if (step.type === 'member' && restarts?.wantsBlock(step.start.contentOffset, 0))
      restarts.add(step.start);
    else if (step.type === 'problem' && step.problem.severity === 'error') {
      const { kind, message } = step.problem;
      const cause = /cannot be read: (.*)/.exec(message)?.[1];
      throw new BlockFailure(
        kind === 'truncated' ? 'bad-data' : kind,
        cause ?? `its ${name} data is corrupt`,
      );
    }
  }
}
