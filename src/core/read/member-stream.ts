import { type Feed, retainingFeed } from '../../base/bytes/feed';
import { readingAhead } from '../../base/bytes/read-ahead';
import { GzlensError } from '../../base/errors';
import type { Format } from '../../base/format';
import type { Header } from '../../base/header';
import type { ReaderOptions } from '../../base/options';
import { defaultThreads, minParallelSize } from '../../platform/pool';
import { Pass } from '../decode/pass';
import { type Decoder, fileStart, type RestartPoint, type WantsBlock } from '../decode/step';
import type { AheadSetup } from '../decode/work-ahead';
import type { SeekIndex } from '../seek/seek-index';
import type { Decoding, Directory } from './decoding';

export interface PassOptions {
  start?: RestartPoint;
  /** An index that ends at `start`, and that the pass extends. */
  index?: SeekIndex;
  /** Asks for `edge` events. Such a pass fills no index and uses no threads. */
  edges?: boolean;
  /** Set to let threads work ahead. */
  ahead?: {
    /** If false, `tally` events may replace the content. */
    content: boolean;
    /** The index of an earlier pass, whose checkpoints tell threads where to start. */
    hints?: SeekIndex;
    /** The content offset where the caller means to stop. */
    contentEnd?: number;
  };
}

/**
 * Bytes in a known format, read as a run of members whose contents join. Archives can be read from end to end
 * in the same way: a tar, for example, is one uncompressed member, and each file of a zip is a member.
 */
export class MemberStream {
  /** @param directory Set when the stream is a whole archive with a directory. */
  constructor(
    readonly decoding: Decoding,
    readonly feed: Feed,
    readonly options: ReaderOptions,
    readonly directory?: Directory,
  ) {}

  get format(): Format {
    return this.decoding.name;
  }

  /** False for an archive, an entry and plain bytes, which are only decoded as if they had members. */
  get hasMembers(): boolean {
    return this.decoding.kind === 'stream';
  }

  /** Whether the file is large enough for threads to be worth starting. */
  get isLarge(): boolean {
    return (this.feed.size ?? 0) >= minParallelSize;
  }

  /** Whether its members can be listed and read. A plain file has one. */
  get listsMembers(): boolean {
    return this.hasMembers || this.decoding.isPlainFile === true;
  }

  /** Throws for an archive. Operations that work on members call this first. */
  checkHasMembers(): void {
    if (!this.listsMembers)
      throw new GzlensError('not-found', `A ${this.format} has entries, but no members`);
  }

  /** Returns the same stream, read from another feed. */
  through(feed: Feed): MemberStream {
    return new MemberStream(this.decoding, feed, this.options, this.directory);
  }

  /** Returns the same stream, for a look at its start that leaves a pipe readable from there. */
  retaining(): MemberStream {
    return this.feed.size === undefined ? this.through(retainingFeed(this.feed)) : this;
  }

  /** The first member's header, without waiting for a scan. */
  async firstHeader(): Promise<Header | null> {
    let header: Header | null = null;
    await this.retaining()
      .startPass()
      .run((event) => {
        if (event.type === 'member') header = event.header();
        return event.type === 'member';
      });
    return header;
  }

  startPass({ start = fileStart, index, edges, ahead }: PassOptions = {}): Pass {
    const { feed, options } = this;
    const { decoder, parallel } = this.decoding;
    const { engine, threads = defaultThreads() } = options;
    const serialFeed = readingAhead(feed);
    const createSerial = (from: RestartPoint, alsoWants?: WantsBlock, setup?: AheadSetup): Decoder => {
      const wantsBlock: WantsBlock = (content, compressed) =>
        index?.wantsBlock(content, compressed) === true || alsoWants?.(content, compressed) === true;
      return decoder({ feed: serialFeed, start: from, wantsBlock, wantsEdges: edges, options, ahead: setup });
    };
    if (!ahead || edges || threads === 1 || !this.isLarge)
      return new Pass(createSerial(start), feed.size, index);

    // To count lines, an index needs the content itself unless a thread can count one byte for it.
    const needs: AheadSetup['needs'] = () => {
      const rules = index ? index.lineRules : {};
      return ahead.content || !rules ? { content: true } : { content: false, ...rules };
    };
    const hints = ahead.hints?.checkpoints;
    const { contentEnd = Infinity } = ahead;
    const setup = { feed, threads, contentEnd, needs, isIndexing: index !== undefined };
    const threaded = parallel?.({ ...setup, start, createSerial, engine, hints, index });
    return new Pass(threaded ?? createSerial(start, undefined, setup), feed.size, index);
  }
}

export function noSuchMember(number: number, count: number): GzlensError {
  return new GzlensError('not-found', `There is no member ${number}: the file has ${count}`);
}
