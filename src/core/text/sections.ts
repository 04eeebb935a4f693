/**
 * Cuts content into sections of one encoding. A log changes between UTF-8 and UTF-16 when Windows PowerShell's `>>`
 * and another program both append to it. Searching, counting lines and the viewer all use this, so they agree.
 */
import { asBuffer } from '../../base/bytes/byte-source';
import type { TextForm } from './form';
import { type Cut, findUtf16Start, findUtf16Stop } from './section-cuts';
import { reach, unitAt, type Utf16, type Window } from './utf16-signs';

export interface Section {
  /** Where it starts in the content. */
  offset: number;
  /** The byte order of UTF-16. It is absent for one-byte text, whose line ends are single bytes. */
  utf16?: Utf16;
  /** The length of the byte-order mark that it starts with. */
  bomSize: number;
  /** Whether it starts a line, rather than going on with the last line of the section before. */
  startsLine: boolean;
}

/** Some bytes of one section. In UTF-16 they are whole code units, except at the end of the content. */
export interface Part {
  bytes: Buffer;
  offset: number;
  section: Section;
}

/** The state from which a splitter can resume. It is plain data, since the cached index stores it. */
export interface SplitState {
  section: Section;
  /** How far the content has been given out, and whether a line starts there. */
  offset: number;
  startsLine: boolean;
  /** The bytes after `offset` that have arrived but whose section is not yet known, as Latin-1. */
  held: string;
}

/** Fewer bytes than this are ever held back. */
export const maxHeldSize = 4 * reach;

export function firstState({ encoding, bomSize }: Pick<TextForm, 'encoding' | 'bomSize'>): SplitState {
  const utf16 = encoding === 'utf16le' || encoding === 'utf16be' ? encoding : undefined;
  return stateAtLine({ offset: 0, ...(utf16 && { utf16 }), bomSize, startsLine: true }, 0);
}

export function stateAtLine(section: Section, offset: number): SplitState {
  return { section, offset, startsLine: true, held: '' };
}

export class SectionSplitter {
  private section: Section;
  private offset: number;
  private startsLine: boolean;
  private held: string;

  /** @param isFixed Whether the first section holds throughout. */
  constructor(
    private readonly isFixed: boolean,
    state: SplitState,
  ) {
    ({ section: this.section, offset: this.offset, startsLine: this.startsLine, held: this.held } = state);
  }

  get state(): SplitState {
    const { section, offset, startsLine, held } = this;
    return { section, offset, startsLine, held };
  }

  get heldSize(): number {
    return this.held.length;
  }

  /** Splits a chunk into parts that share its memory. An unambiguous line is given out as soon as it ends. */
  push(chunk: Uint8Array): Part[] {
    const parts: Part[] = [];
    let bytes = asBuffer(chunk);
    if (this.held.length > 0) {
      // Only the start of a large chunk is copied to join the held bytes.
      const joined = Buffer.concat([Buffer.from(this.held, 'latin1'), bytes.subarray(0, maxHeldSize)]);
      const rest = this.settle({ bytes: joined, isLast: false }, parts);
      if (bytes.length <= maxHeldSize) {
        this.held = rest.toString('latin1');
        return parts;
      }
      bytes = bytes.subarray(maxHeldSize - rest.length);
    }
    this.held = this.settle({ bytes, isLast: false }, parts).toString('latin1');
    return parts;
  }

  /** Gives the held bytes, as at the end of the content. */
  finish(): Part[] {
    const parts: Part[] = [];
    this.settle({ bytes: Buffer.from(this.held, 'latin1'), isLast: true }, parts);
    this.held = '';
    return parts;
  }

  /** Advances over one-byte text that has no NUL, without seeing it. `finish` must be called first. */
  skip(size: number): void {
    const { offset, startsLine } = this;
    if (this.section.utf16 && size > 0) this.section = { offset, bomSize: 0, startsLine };
    this.offset += size;
  }

  /** Adds the window's bytes to `parts`, section by section, and returns those that cannot be judged yet. */
  private settle(window: Window, parts: Part[]): Buffer {
    for (let { bytes } = window; ;) {
      const { at, next } = this.findCut({ bytes, isLast: window.isLast });
      const { section, offset } = this;
      if (at > 0) {
        parts.push({ bytes: bytes.subarray(0, at), offset, section });
        const last = section.utf16 ? unitAt(bytes, at - 2, section.utf16) : bytes[at - 1];
        if (offset + at > section.offset + section.bomSize) this.startsLine = last === 0x0a;
        this.offset += at;
        bytes = bytes.subarray(at);
      }
      if (!next) return bytes;
      this.section = { offset: this.offset, ...next, startsLine: this.startsLine };
    }
  }

  private findCut(window: Window): Cut {
    const { bytes, isLast } = window;
    const { utf16, offset, bomSize } = this.section;
    const from = Math.max(0, offset + bomSize - this.offset);
    if (from > bytes.length && !isLast) return { at: 0 };
    if (this.isFixed) return { at: bytes.length - (utf16 && !isLast ? bytes.length % 2 : 0) };
    if (!utf16) return findUtf16Start(window, from, this.startsLine);
    // A section without a mark keeps its first character, so that it cannot end where it has just started.
    const isNew = offset === this.offset && offset > 0 && bomSize === 0;
    return findUtf16Stop(window, isNew ? 2 : from, utf16, this.startsLine && !isNew);
  }
}
