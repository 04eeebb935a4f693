/** Decoded content in blocks of a fixed size, behind one bounded cache for all files. */
import { Recent } from '../../base/recent';
import type { Event } from '../../core/decode/step';
import { BlockCache } from '../../core/read/block-cache';
import { counterAt } from '../../core/read/line-seeker';
import type { MemberStream } from '../../core/read/member-stream';
import type { TextForm } from '../../core/text/encoding';
import type { Part, Section } from '../../core/text/sections';
import type { LineScan } from './line-scan';
import type { Mark } from './rows';

export const blockSize = 256 * 1024;

/** Scrolling goes both ways, so the blocks around the wanted one are kept too. */
const blocksBehind = 8;
const blocksAhead = 3;
/** After decoding this far, as in one huge zstd frame, more blocks are kept, so that it is seldom redone. */
const farDistance = 32 * 1024 * 1024;
const farBlocks = 32;
const maxCachedBlocks = 80;
const maxProblemsPerBlock = 200;

export interface ContentBlock {
  /** The bytes are fewer than a block, or none, where the content ends. */
  bytes: Buffer;
  /** How many line ends start before the block. `member` is the last member that starts before it. */
  lineEnds: number;
  member: number;
  marks: Mark[];
  /** The sections that have bytes in it. */
  sections: Section[];
}

const store = new Recent<string, ContentBlock>(maxCachedBlocks);

export class ContentBlocks {
  private readonly cache = new BlockCache(store);

  constructor(
    private readonly stream: MemberStream,
    private readonly scan: LineScan,
    private readonly form: TextForm,
  ) {}

  async get(index: number, signal?: AbortSignal): Promise<ContentBlock> {
    if (index > blocksBehind && !this.cache.peek(index))
      await this.scan.until(({ report }) => report.size > index * blockSize, signal);
    return this.cache.get(index, () => this.decode(index, signal));
  }

  /** Frees the memory of this file's blocks. */
  forget(): void {
    this.cache.forget();
  }

  private async decode(index: number, signal: AbortSignal | undefined): Promise<ContentBlock> {
    // Decoding starts strictly before the block, so that no event at its first byte is missed.
    const scan = await this.scan.until(() => true, signal);
    const known = scan.index.before((point) => point.contentOffset < index * blockSize);
    const { point } = known;
    const counter = counterAt(known, this.form);
    const { splitter } = counter;
    const reach = index * blockSize - point.contentOffset > farDistance ? farBlocks : undefined;
    const first =
      index === 0
        ? 0
        : Math.max(Math.floor(point.contentOffset / blockSize) + 1, index - (reach ?? blocksBehind));
    const blocks: ContentBlock[] = [];
    let { contentOffset, member } = point;
    let problems = 0;

    const newBlock = (bytes: Buffer, lineEnds: number): ContentBlock => ({
      bytes,
      lineEnds,
      member,
      marks: [],
      sections: [],
    });
    const current = (): ContentBlock | undefined => {
      const at = Math.floor(contentOffset / blockSize) - first;
      if (at === blocks.length) {
        blocks.push(newBlock(Buffer.allocUnsafeSlow(blockSize), 0));
        problems = 0;
      }
      return at < 0 ? undefined : blocks[at];
    };
    // The splitter holds some bytes back, so the lines and the sections of a block are known later than its bytes.
    const settled = (): number => contentOffset - splitter.heldSize;
    const settle = (parts: Part[]): void => {
      for (const { bytes, offset, section } of parts) {
        const aligned = (at: number): number => at + (section.utf16 ? at % 2 : 0);
        for (let from = 0, to; from < bytes.length; from = to) {
          to = from + blockSize - ((offset + from) % blockSize);
          const at = Math.floor((offset + from) / blockSize) - first;
          const block = at < 0 ? undefined : blocks[at];
          if (block?.sections.length === 0) block.lineEnds = counter.count;
          if (block && block.sections.at(-1) !== section) block.sections.push(section);
          counter.take({ bytes: bytes.subarray(aligned(from), aligned(to)), offset, section });
        }
      }
    };
    const take = (event: Event): boolean => {
      if (event.type === 'content') {
        for (let rest = event.bytes; rest.length > 0;) {
          const part = rest.subarray(0, blockSize - (contentOffset % blockSize));
          current()?.bytes.set(part, contentOffset % blockSize);
          contentOffset += part.length;
          rest = rest.subarray(part.length);
        }
        settle(splitter.push(event.bytes));
      } else if (event.type === 'member') {
        const marks = current()?.marks;
        member = event.start.member;
        const last = marks?.at(-1);
        if (last?.offset === contentOffset && 'member' in last) last.member = member;
        else marks?.push({ offset: contentOffset, member });
      } else if (event.type === 'problem') {
        const marks = current()?.marks;
        if (problems++ < maxProblemsPerBlock) marks?.push({ offset: contentOffset, problem: event.problem });
      }
      return settled() >= end;
    };

    const end = (index + 1 + (reach ?? blocksAhead)) * blockSize;
    const isAtEnd = await this.stream.startPass({ start: point }).run(take, { signal });
    if (isAtEnd) settle(splitter.finish());
    // Only at the content's end is a block that is not full also complete.
    const last = isAtEnd ? current() : undefined;
    if (last) last.bytes = last.bytes.subarray(0, contentOffset % blockSize);
    else blocks.length = Math.max(0, Math.floor(settled() / blockSize) - first);
    blocks.forEach((block, at) => this.cache.keep(first + at, block));
    return blocks.at(index - first) ?? newBlock(Buffer.alloc(0), counter.count);
  }
}
