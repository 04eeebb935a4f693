/** Reads a cpio archive's headers. Another archive may follow the trailer, as in an initramfs. */
import { isZeros } from '../../base/bytes/byte-source';
import { grouped } from '../../base/display';
import { blankEntry, type EntryType } from '../../base/entry';
import type { StoredEntry } from '../../core/archive/entry-scanner';
import type { ParserListener, Reading } from '../../core/archive/parsing-scanner';
import { checksumMismatch, entryLabel } from '../../core/decode/faults';
import { type CpioHeader, maxHeaderSize, maxNameSize, parseHeader, startsCpio } from './header';

const types: Partial<Record<number, EntryType>> = { 4: 'directory', 8: 'file', 10: 'symlink' };
const searchSize = 4096;

/** The names of one file. In newc only one of them has the content, usually the last. */
interface Links {
  holder?: Buffer;
  waiting: [StoredEntry, Buffer][];
}

export class CpioParser {
  /** Where a trailer has ended, until another header is found. */
  trailerEnd: number | undefined;
  /** What follows the last trailer and its zeros, if it is no cpio. */
  rest: { offset: number; head: Buffer } | undefined;

  private offset = 0;
  /** The bytes from `offset` on that have been read already. */
  private ahead: Buffer = Buffer.alloc(0);
  /** Whether the last entry's data is all there. */
  private hasLastByte = true;
  private readonly links = new Map<string, Links>();

  constructor(private readonly listener: ParserListener) {}

  *parse(): Reading {
    for (;;) {
      const bytes = yield* this.peek(maxHeaderSize);
      const header = parseHeader(bytes);
      if (header) {
        const outcome = yield* this.readEntry(header);
        if (outcome === 'cut' || (outcome === 'trailer' && !(yield* this.reachNextArchive()))) break;
      } else if (bytes.length < maxHeaderSize) {
        // If the last entry's data is cut, the scanner says so.
        if (bytes.length > 0 || this.hasLastByte) this.fault('truncated', 'ends early, before its trailer,');
        break;
      } else {
        this.fault('bad-header', 'has an invalid header');
        if (!(yield* this.findHeader())) break;
      }
    }
    this.releaseLinks();
  }

  private *readEntry(header: CpioHeader): Reading<'entry' | 'trailer' | 'cut'> {
    const { headerSize, alignment, nameSize, size, mode, mtime } = header;
    const padded = (length: number): number => alignment * Math.ceil(length / alignment);
    const bytes = yield* this.peek(headerSize + nameSize);
    if (bytes.length < headerSize + nameSize) return this.fault('truncated', 'ends early, in the header');
    const path = bytes.subarray(headerSize, (bytes.indexOf(0, headerSize) + 1 || bytes.length) - 1);
    this.skip(padded(headerSize + nameSize));
    if (path.toString() === 'TRAILER!!!') {
      this.skip(padded(size));
      return 'trailer';
    }

    const type = types[mode >> 12] ?? 'other';
    const entry = {
      ...blankEntry,
      type,
      size: type === 'file' ? size : 0,
      mtime,
      mode: mode & 0o7777,
      dataOffset: this.offset,
      dataSize: size,
    };
    const end = this.offset + padded(size);
    if (type === 'symlink') {
      const linkTarget = yield* this.peek(Math.min(size, maxNameSize));
      if (linkTarget.length < Math.min(size, maxNameSize))
        return this.fault('truncated', 'ends early, in a link');
      this.listener.entry(entry, { path, linkTarget });
    } else if (type === 'file' && header.kind === 'newc' && header.linkCount > 1) {
      this.addLinked(header.identity, entry, path);
    } else {
      this.listener.entry(entry, { path, linkTarget: null });
    }
    if (type === 'file' && header.sum !== undefined && size > 0)
      this.hasLastByte = yield* this.checkSum(header.sum, size, path);
    else if (size > 0) {
      this.skip(size - 1);
      this.hasLastByte = (yield* this.peek(1)).length > 0;
    }
    this.skip(end - this.offset);
    return 'entry';
  }

  /** A hard link must come after the entry that it names, so names wait for the one that has the content. */
  private addLinked(identity: string, entry: StoredEntry, path: Buffer): void {
    const links = this.links.get(identity) ?? { waiting: [] };
    this.links.set(identity, links);
    if (entry.size > 0) this.listener.entry(entry, { path: (links.holder = path), linkTarget: null });
    else links.waiting.push([entry, path]);
    if (links.holder) this.listLinks(links, links.holder);
  }

  private listLinks({ waiting }: Links, linkTarget: Buffer): void {
    for (const [entry, path] of waiting.splice(0))
      this.listener.entry({ ...entry, type: 'hardlink' }, { path, linkTarget });
  }

  /** At a trailer, the names that still wait are those of empty files. Without one, they are links that lead nowhere. */
  private releaseLinks(): void {
    for (const links of this.links.values()) {
      const [entry, path] = links.waiting.shift() ?? [];
      if (!entry || !path) continue;
      if (this.trailerEnd === undefined) links.waiting.unshift([entry, path]);
      else this.listener.entry(entry, { path, linkTarget: null });
      this.listLinks(links, path);
    }
    this.links.clear();
  }

  /** Returns whether all the data is there. */
  private *checkSum(stored: number, size: number, path: Buffer): Reading<boolean> {
    const { offset } = this;
    let sum = 0;
    for (let left = size; left > 0;) {
      const bytes = yield* this.peek(Math.min(left, maxNameSize));
      if (bytes.length === 0) return false;
      for (const byte of bytes) sum = (sum + byte) >>> 0;
      this.skip(bytes.length);
      left -= bytes.length;
    }
    const name = path.toString();
    if (sum !== stored)
      this.listener.fault({
        ...checksumMismatch('Checksum', entryLabel(name), offset, stored, sum),
        entry: name,
      });
    return true;
  }

  /** Passes over the zeros after a trailer. Returns whether a header follows. */
  private *reachNextArchive(): Reading<boolean> {
    this.trailerEnd = this.offset;
    this.releaseLinks();
    let bytes = yield* this.peek(searchSize);
    while (bytes.length > 0 && isZeros(bytes)) {
      this.skip(bytes.length);
      bytes = yield* this.peek(searchSize);
    }
    if (bytes.length === 0) return false;
    this.skip(bytes.findIndex(Boolean));
    const head = yield* this.peek(searchSize);
    if (startsCpio(head)) this.trailerEnd = undefined;
    else this.rest = { offset: this.offset, head };
    return this.rest === undefined;
  }

  /** Looks for a header in text after damage. A binary one is too easily met by chance. */
  private *findHeader(): Reading<boolean> {
    this.skip(1);
    for (;;) {
      const bytes = yield* this.peek(searchSize + maxHeaderSize);
      let at = bytes.indexOf('07070');
      while (at !== -1 && !parseHeader(bytes.subarray(at))) at = bytes.indexOf('07070', at + 1);
      if (at !== -1) this.skip(at);
      if (at !== -1 || bytes.length <= searchSize) return at !== -1;
      this.skip(searchSize);
    }
  }

  /** Gives the next bytes without passing over them. They are fewer where the archive ends. */
  private *peek(length: number): Reading<Buffer> {
    const { ahead } = this;
    if (ahead.length < length)
      this.ahead = Buffer.concat([
        ahead,
        yield { offset: this.offset + ahead.length, length: length - ahead.length },
      ]);
    return this.ahead.subarray(0, length);
  }

  private skip(length: number): void {
    this.offset += length;
    this.ahead = this.ahead.subarray(length);
  }

  private fault(kind: 'truncated' | 'bad-header', what: string): 'cut' {
    const { offset } = this;
    this.listener.fault({
      kind,
      offset,
      length: 0,
      message: `The cpio archive ${what} at offset ${grouped(offset)}`,
    });
    return 'cut';
  }
}
