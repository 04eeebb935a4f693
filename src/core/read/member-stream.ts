import { type ByteSource, readBytes } from '../../base/bytes/byte-source';
import { type Feed, holdFeed, sourceFeed } from '../../base/bytes/feed';
import { readingAhead } from '../../base/bytes/read-ahead';
import { DamageError, GzlensError } from '../../base/errors';
import { type Format, isMemberFormat } from '../../base/format';
import { checkReaderOptions, type ReaderOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import { createInflater } from '../../codecs/deflate/engine';
import type { InflaterFactory } from '../../codecs/deflate/inflater';
import type { Identity } from '../../formats/foreign/signatures';
import { ParallelDecoder } from '../../formats/gzip/parallel/parallel-decoder';
import { GzipDecoder } from '../../formats/gzip/read/decoder';
import { ZipDecoder } from '../../formats/zip/read/decoder';
import { type CentralDirectory, readCentralDirectory } from '../../formats/zip/read/directory';
import { RawDeflateDecoder, ZlibDecoder } from '../../formats/zlib/decoder';
import { ZstdDecoder } from '../../formats/zstd/decoder';
import { identify, unknownFormat } from '../../open/detect';
import { defaultThreads, minParallelSize } from '../../platform/pool';
import type { DecoderSetup } from '../decode/member-decoder';
import { Pass } from '../decode/pass';
import { PlainDecoder } from '../decode/plain-decoder';
import { type Decoder, fileStart, type RestartPoint, type WantsBlock } from '../decode/step';
import type { SeekIndex } from '../seek/seek-index';

export type CreateDecoder = (setup: DecoderSetup) => Decoder;

const plain: CreateDecoder = (setup) => new PlainDecoder(setup);

const decoders: Partial<Record<Format, CreateDecoder>> = {
  gzip: ({ feed, start, options, wantsBlock }) =>
    new GzipDecoder(feed, start, () => createInflater(options.engine), wantsBlock),
  zlib: (setup) => new ZlibDecoder(setup),
  deflate: (setup) => new RawDeflateDecoder(setup),
  zstd: (setup) => new ZstdDecoder(setup),
  tar: plain,
};

export interface PassOptions {
  start?: RestartPoint;
  /** An index that ends at `start`, and that the pass extends. */
  index?: SeekIndex;
  /** Set for `edge` events, in place of an index and of threads. */
  edges?: boolean;
  /** Set to let threads work ahead. */
  ahead?: {
    /** Without content, `tally` events may stand in for it. */
    content: boolean;
    /** What an earlier pass found. */
    hints?: SeekIndex;
    /** The content offset where the caller means to stop. */
    contentEnd?: number;
  };
}

/**
 * Bytes in a known format, as a run of members whose contents join. A tar is one member that is not compressed, and a
 * zip's files stand in for members, so that either can be read from end to end too.
 */
export class MemberStream {
  constructor(
    readonly format: Format,
    readonly feed: Feed,
    readonly options: ReaderOptions,
    private readonly createDecoder: CreateDecoder = plain,
    /** Set for a whole zip. */
    readonly zip?: CentralDirectory,
  ) {}

  /** @param leniency Takes bytes that are in no compressed format, and an empty file, as their own content. */
  static async open(feed: Feed, options: ReaderOptions, leniency?: 'or plain'): Promise<MemberStream> {
    checkReaderOptions(options);
    const { raw, engine, dictionary } = options;
    const identity: Identity = raw
      ? { format: 'deflate' }
      : await identify(feed, () => createInflater(engine), dictionary);
    const { format } = identity;
    if (leniency && (await readBytes(feed, 0, 1)).length === 0)
      return new MemberStream('text', feed, options);
    if (format === 'zip') return MemberStream.ofZip(await holdFeed(feed), options);
    if (format in decoders || (leniency && !identity.hidesContent))
      return new MemberStream(format, feed, options, decoders[format]);
    throw new FormatError(identity, unknownFormat(identity, feed.size ?? 0));
  }

  private static async ofZip(source: ByteSource, options: ReaderOptions): Promise<MemberStream> {
    const directory = await readCentralDirectory(source, options.nameEncoding);
    const createDecoder: CreateDecoder = (setup) => new ZipDecoder(setup, { source, directory });
    return new MemberStream('zip', sourceFeed(source), options, createDecoder, directory);
  }

  /** Refuses an archive, for work that is about members. */
  checkHasMembers(): void {
    if (!isMemberFormat(this.format))
      throw new GzlensError('not-found', `A ${this.format} has entries, but no members`);
  }

  /** Whether threads are worth starting. */
  get isLarge(): boolean {
    return (this.feed.size ?? 0) >= minParallelSize;
  }

  /** The same stream through another feed. */
  through(feed: Feed): MemberStream {
    return new MemberStream(this.format, feed, this.options, this.createDecoder, this.zip);
  }

  startPass({ start = fileStart, index, edges, ahead }: PassOptions = {}): Pass {
    const { feed } = this;
    const { engine, threads = defaultThreads() } = this.options;
    const inflaters: InflaterFactory = () => createInflater(engine);
    const serialFeed = readingAhead(feed);
    if (edges && this.format === 'gzip')
      return new Pass(new GzipDecoder(serialFeed, start, inflaters, 'edges'));
    const createSerial = (from: RestartPoint, alsoWants?: WantsBlock): Decoder => {
      const wantsBlock: WantsBlock = (content, compressed) =>
        index?.wantsBlock(content, compressed) === true || alsoWants?.(content, compressed) === true;
      return this.createDecoder({ feed: serialFeed, start: from, wantsBlock, options: this.options });
    };
    if (!ahead || threads === 1 || !this.isLarge || this.format !== 'gzip')
      return new Pass(createSerial(start), index);

    // A thread does not know where code units start, so it counts only line ends of one byte.
    const needs = (): { content: boolean; lineEnd?: number } =>
      ahead.content || (index && index.lineEnd?.length !== 1)
        ? { content: true }
        : { content: false, lineEnd: index?.lineEnd?.[0] };
    const { hints, contentEnd = Infinity } = ahead;
    const options = { engine, threads, hints: hints?.checkpoints, contentEnd, needs };
    return new Pass(new ParallelDecoder(feed, start, options, createSerial), index);
  }
}

/** The input is in a format that cannot be read. */
export class FormatError extends DamageError {
  readonly format: Format;

  constructor(
    readonly identity: Identity,
    problem: Problem,
  ) {
    super(problem);
    this.format = identity.format;
  }
}

export function noSuchMember(number: number, count: number): GzlensError {
  return new GzlensError('not-found', `There is no member ${number}: the file has ${count}`);
}
