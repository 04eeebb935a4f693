/** Finds where the bytes of searched blocks lie in the content, which differs wherever UTF-16 became UTF-8. */
import { type Part, type Section, type SplitState, stateAtLine } from '../../core/text/sections';
import { characterSize } from '../../core/text/utf8';
import type { Block } from './blocks';

/** A position in both the transcoded text and the content. `index` is that of its section in `starts`. */
interface Cursor {
  textOffset: number;
  contentOffset: number;
  index: number;
}

export interface BlockOffsets {
  /** Two content offsets for each hit: where it starts and where it ends. */
  hits: number[];
  /** The state at the block's end, without overlap. If a line ends there, a search can resume from it. */
  end: SplitState;
}

export class ContentOffsets {
  /** Where the text of each section starts, from the section of the next block on. */
  private starts: { textOffset: number; contentOffset: number; section: Section }[] = [];
  private textSize = 0;
  private next: Cursor | undefined;

  /** Records a part. It must be called before the part goes into a block. */
  add({ bytes, offset, section }: Part): void {
    if (section !== this.starts.at(-1)?.section)
      this.starts.push({ textOffset: this.textSize, contentOffset: offset, section });
    this.textSize += bytes.length;
    this.next ??= { textOffset: 0, contentOffset: offset, index: 0 };
  }

  /**
   * Turns lines of a block, each a start, an end and an index, into content offsets and line numbers. It must come
   * before `locate` takes that block.
   */
  locateLines({ bytes }: Block, lines: number[], firstLine: number): number[] {
    const cursor = { textOffset: 0, contentOffset: 0, index: 0, ...this.next };
    const base = cursor.textOffset;
    return lines.map((value, at) =>
      at % 3 === 2 ? firstLine + value : this.move(cursor, bytes, base, value, 'earlier'),
    );
  }

  /** Converts a block's hits to content offsets. Blocks must be passed in order. */
  locate({ bytes, piece }: Block, hits: number[]): BlockOffsets {
    const first = this.next ?? { textOffset: 0, contentOffset: 0, index: 0 };
    const base = first.textOffset - (piece?.from ?? 0);
    const cursor = { ...first };
    const offsets: number[] = [];
    for (let at = 0; at < hits.length; at += 3) {
      offsets.push(this.move(cursor, bytes, base, hits[at], 'later'));
      offsets.push(this.move(cursor, bytes, base, hits[at + 1], 'earlier'));
    }
    const end = this.move(first, bytes, base, piece?.to ?? bytes.length, 'earlier');
    this.starts = this.starts.slice(first.index);
    first.index = 0;
    return { hits: offsets, end: stateAtLine(this.starts[0].section, end) };
  }

  /**
   * Advances a cursor to an index in a block that starts at the text offset `base`.
   * @param side Which section a position on a boundary belongs to. A byte-order mark may lie between the two.
   */
  private move(
    cursor: Cursor,
    bytes: Buffer,
    base: number,
    index: number,
    side: 'earlier' | 'later',
  ): number {
    const { starts } = this;
    const target = base + index;
    while ((starts.at(cursor.index + 1)?.textOffset ?? Infinity) < target + Number(side === 'later')) {
      ({ textOffset: cursor.textOffset, contentOffset: cursor.contentOffset } = starts[++cursor.index]);
    }
    if (!starts[cursor.index].section.utf16) {
      cursor.contentOffset += target - cursor.textOffset;
      cursor.textOffset = target;
    }
    while (cursor.textOffset < target) {
      const size = characterSize(bytes[cursor.textOffset - base]);
      cursor.textOffset += size;
      cursor.contentOffset += size === 4 ? 4 : 2;
    }
    return cursor.contentOffset;
  }
}
