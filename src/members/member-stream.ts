import { createInflater } from '../deflate/engine';
import type { InflaterFactory } from '../deflate/inflater';
import { detectFormat, unknownFormat } from '../detect';
import { DamageError, GzlensError } from '../errors';
import type { Format } from '../format';
import { GzipDecoder } from '../gzip/decoder';
import type { Feed } from '../io/feed';
import { readingAhead } from '../io/read-ahead';
import { checkReaderOptions, type ReaderOptions } from '../options';
import type { Problem } from '../problem';
import type { SeekIndex } from '../seek/seek-index';
import { ParallelDecoder } from '../threads/parallel-decoder';
import { defaultThreads } from '../threads/pool';
import { Pass } from './pass';
import { type Decoder, fileStart, type Place, type WantsBlock } from './step';

/** Starting threads takes longer than reading a smaller file. */
const minParallelSize = 4 * 1024 * 1024;

export interface PassOptions {
  start?: Place;
  /** An index that ends at `start`, and that the pass extends. */
  index?: SeekIndex;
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

/** Compressed bytes in a known format: a run of members whose contents join. */
export class MemberStream {
  private constructor(
    readonly format: 'gzip',
    readonly feed: Feed,
    readonly options: ReaderOptions,
  ) {}

  static async open(feed: Feed, options: ReaderOptions): Promise<MemberStream> {
    checkReaderOptions(options);
    const format = await detectFormat(feed, () => createInflater(options.engine));
    if (format !== 'gzip') throw new FormatError(format, unknownFormat(format, feed.size ?? 0));
    return new MemberStream(format, feed, options);
  }

  startPass({ start = fileStart, index, ahead }: PassOptions = {}): Pass {
    const { feed } = this;
    const { engine, threads = defaultThreads() } = this.options;
    const inflaters: InflaterFactory = () => createInflater(engine);
    const serialFeed = readingAhead(feed);
    const createSerial = (from: Place, alsoWants?: WantsBlock): Decoder =>
      new GzipDecoder(serialFeed, from, inflaters, (content, compressed) =>
        Boolean(index?.wantsBlock(content, compressed) === true || alsoWants?.(content, compressed)),
      );
    if (!ahead || threads === 1 || (feed.size ?? 0) < minParallelSize)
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
  constructor(
    readonly format: Format,
    problem: Problem,
  ) {
    super(problem);
  }
}

export function noSuchMember(number: number, count: number): GzlensError {
  return new GzlensError('not-found', `There is no member ${number}: the file has ${count}`);
}
