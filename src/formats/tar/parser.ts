/**
 * Reads a tar's headers. It is a generator that says which bytes it needs next, always further on, so that one parser
 * serves a pass that sees every byte and a reader that can jump.
 */
import { isZeros } from '../../base/bytes/byte-source';
import { counted, grouped } from '../../base/display';
import type { EntryType } from '../../base/entry';
import type { Run, StoredEntry } from '../../core/archive/entry-scanner';
import type { ParserListener, Reading } from '../../core/archive/parsing-scanner';
import type { Fault } from '../../core/decode/faults';
import {
  blockSize,
  hasTarChecksum,
  numberAt,
  padded,
  parsePax,
  parseTarHeader,
  runsAt,
  untilNul,
} from './header';

/** The largest long name, pax header or sparse map that is read. */
const maxExtensionSize = 16 * 1024 * 1024;

// prettier-ignore
const types: Partial<Record<string, EntryType>> = {
  1: 'hardlink', 2: 'symlink', 3: 'other', 4: 'other', 5: 'directory', 6: 'other', D: 'directory', M: 'other',
};
/** The type flags of headers that describe other entries: GNU's long names, pax headers and Solaris's. */
const extensions = 'LKxXg';
/** The type flags that are not listed: a volume label, and Solaris's access lists and attributes. */
const ignored = 'VAE';

export class TarParser {
  private offset = 0;
  /** What extension headers have said about the next entry, and about all that follow. */
  private pending = new Map<string, Buffer>();
  private readonly global = new Map<string, Buffer>();
  private pendingRuns: number[] = [];

  constructor(private readonly listener: ParserListener) {}

  /**
   * The end marker is two blocks of zeros. It reads on past that, since `cat a.tar b.tar` has entries there. Other
   * bytes there get a warning, but a lone block of zeros, or such bytes with an entry after them, is a wiped header.
   */
  *parse(): Reading {
    let state: 'entries' | 'ended' | 'junk' | 'lost' = 'entries';
    let [zerosOffset, junkOffset] = [0, 0];
    for (;;) {
      const { offset } = this;
      const block = yield* this.read(blockSize);
      const followsLoneZeros: boolean = state === 'ended' && offset === zerosOffset + blockSize;
      if (hasTarChecksum(block)) {
        if (state === 'junk' || followsLoneZeros) this.reportWiped(zerosOffset);
        state = (yield* this.readEntry(block, offset)) ? 'entries' : 'lost';
      } else if (block.length < blockSize) {
        const isCut = (state === 'entries' && !isZeros(block)) || this.pending.size > 0;
        if (isCut) this.fault('truncated', offset, 'ends early, in the header');
        else if (state === 'junk') this.reportTrailing(junkOffset, offset + block.length);
        else if (state === 'ended' && !isZeros(block))
          this.reportTrailing(offset + countZeros(block), offset + block.length);
        return;
      } else if (isZeros(block)) {
        if (state === 'entries') [state, zerosOffset] = ['ended', offset];
      } else if (state === 'ended') {
        junkOffset = offset + countZeros(block);
        // Plexus Archiver ends the second block with a line feed.
        const isWiped: boolean = followsLoneZeros && junkOffset - offset < blockSize / 2;
        if (isWiped) this.reportWiped(zerosOffset);
        state = isWiped ? 'lost' : 'junk';
      } else if (state === 'entries') {
        this.fault('bad-header', offset, 'has a header with a wrong checksum');
        state = 'lost';
      }
    }
  }

  private *read(length: number): Reading<Buffer> {
    const bytes = yield { offset: this.offset, length };
    this.skip(length);
    return bytes;
  }

  private skip(length: number): void {
    this.offset += padded(length);
  }

  /** Returns false when it is not known where the next header is. */
  private *readEntry(block: Buffer, offset: number): Reading<boolean> {
    const header = parseTarHeader(block);
    const { typeFlag } = header;
    const isExtension = extensions.includes(typeFlag);
    const stated = (isExtension ? undefined : this.number('size')) ?? header.size;
    if (!isCount(stated)) return this.fault('bad-header', offset, 'has a header whose size is not a number');
    if (isExtension) return yield* this.readExtension(typeFlag, stated, offset);

    const name = this.value('GNU.sparse.name') ?? this.value('path') ?? header.name;
    const type = types[typeFlag] ?? (name.at(-1) === 0x2f ? 'directory' : 'file');
    const storedSize = '123456'.includes(typeFlag) ? 0 : stated;
    const oldRuns = typeFlag === 'S' ? yield* this.readOldRuns(block) : undefined;
    const dataEnd = this.offset + storedSize;
    const runs = oldRuns ?? (yield* this.readPaxRuns(dataEnd));
    const realSize = oldRuns
      ? numberAt(block, 483, 12)
      : (this.number('GNU.sparse.realsize') ?? this.number('GNU.sparse.size'));
    const mtime = Math.floor(this.number('mtime') ?? header.mtime);
    const isLink = type === 'symlink' || type === 'hardlink';
    const linkTarget = isLink ? (this.value('linkpath') ?? header.linkName) : null;
    const entry: StoredEntry = {
      path: '',
      type,
      size: type === 'file' ? ((runs && realSize) ?? storedSize) : 0,
      compressedSize: null,
      mtime: Math.abs(mtime) < 2 ** 37 ? mtime : null,
      mode: isCount(header.mode) ? header.mode & 0o7777 : null,
      method: null,
      encryption: null,
      comment: null,
      linkTarget: null,
      dataOffset: this.offset,
      dataSize: Math.max(0, dataEnd - this.offset),
      runs,
    };
    this.skip(entry.dataSize);
    if (runs && !fits(runs, entry)) this.fault('bad-header', offset, 'has a sparse file with a corrupt map');
    else if (!ignored.includes(typeFlag)) this.listener.entry(entry, { path: name, linkTarget });
    this.clearPending();
    return true;
  }

  private *readExtension(typeFlag: string, size: number, offset: number): Reading<boolean> {
    if (size > maxExtensionSize) {
      this.skip(size);
      return this.fault('bad-header', offset, 'has an extended header longer than the limit of 16 MiB');
    }
    const data = yield* this.read(size);
    if (data.length < size) return this.fault('truncated', offset, 'ends early, in the header');
    const records: ReturnType<typeof parsePax> =
      typeFlag === 'L' || typeFlag === 'K'
        ? [[typeFlag === 'L' ? 'path' : 'linkpath', untilNul(data)]]
        : parsePax(data);
    if (!records) this.fault('bad-header', offset, 'has a malformed pax header');
    for (const [key, value] of records ?? []) {
      // Sparse format 0.0 repeats these two keys.
      if (key === 'GNU.sparse.offset' || key === 'GNU.sparse.numbytes')
        this.pendingRuns.push(Number(value.toString()));
      else if (/^(path|linkpath|size|mtime|GNU\.sparse\.(name|map|major|size|realsize))$/.test(key))
        (typeFlag === 'g' ? this.global : this.pending).set(key, value);
    }
    return true;
  }

  private *readOldRuns(header: Buffer): Reading<Run[]> {
    const runs = runsAt(header, 386, 4);
    for (let goesOn = header[482]; goesOn && runs.length * 24 < maxExtensionSize;) {
      const block = yield* this.read(blockSize);
      if (block.length === blockSize) runs.push(...runsAt(block, 0, 21));
      goesOn = block[504];
    }
    return runs;
  }

  /** Sparse format 0.1 has its map in a record. 1.0 has it before the data, as a count and then lines. */
  private *readPaxRuns(dataEnd: number): Reading<Run[] | undefined> {
    let numbers = this.value('GNU.sparse.map')?.toString().split(',').map(Number) ?? this.pendingRuns;
    if (this.number('GNU.sparse.major') === 1) {
      const limit = Math.min(dataEnd, this.offset + maxExtensionSize);
      const lines: number[] = [];
      for (let rest = ''; this.offset < limit && !(lines.length > 2 * lines[0]);) {
        const parts = (rest + (yield* this.read(blockSize)).toString('latin1')).split('\n');
        rest = parts.pop()?.slice(0, 32) ?? '';
        lines.push(...parts.map(Number));
      }
      numbers = lines.length > 2 * lines[0] ? lines.slice(1, 1 + 2 * lines[0]) : [NaN];
    } else if (!this.value('GNU.sparse.size')) {
      return undefined;
    }
    return Array.from({ length: Math.ceil(numbers.length / 2) }, (_, at) => ({
      offset: numbers[2 * at],
      length: numbers[2 * at + 1],
    }));
  }

  /** The value that extension headers give a key. An empty value cancels a global one. */
  private value(key: string): Buffer | undefined {
    const value = this.pending.get(key) ?? this.global.get(key);
    return value?.length ? value : undefined;
  }

  private number(key: string): number | undefined {
    const value = this.value(key);
    return value && Number(value.toString('latin1'));
  }

  private clearPending(): void {
    if (this.pending.size > 0) this.pending = new Map();
    if (this.pendingRuns.length > 0) this.pendingRuns = [];
  }

  private reportWiped(offset: number): void {
    this.fault('bad-header', offset, 'has zeros in place of a header');
  }

  private reportTrailing(offset: number, end: number): void {
    const what = `${counted(end - offset, 'byte')} after its end marker, at offset ${grouped(offset)}`;
    const message = `The tar has ${what}: what was added there, such as another file, is not listed, searched or extracted`;
    this.listener.fault({ kind: 'trailing-bytes', offset, length: end - offset, message });
  }

  private fault(kind: Fault['kind'], offset: number, what: string): false {
    this.clearPending();
    const message = `The tar ${what} at offset ${grouped(offset)}`;
    this.listener.fault({ kind, offset, length: blockSize, message });
    return false;
  }
}

function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0;
}

function countZeros(block: Buffer): number {
  return block.findIndex((byte) => byte !== 0);
}

/** Whether the runs are in order, inside the file, and all stored. */
function fits(runs: Run[], { size, dataSize }: StoredEntry): boolean {
  let [end, stored] = [0, 0];
  for (const { offset, length } of runs) {
    if (!isCount(offset) || !isCount(length) || offset < end) return false;
    end = offset + length;
    stored += length;
  }
  return isCount(size) && end <= size && stored <= dataSize;
}
