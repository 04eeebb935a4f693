import { GzlensError } from '../../base/errors';
import { type MemberStatus, problemKinds } from '../../base/problem';
import type { MemberFacts } from './step';

export function checkMemberNumber(number: number): void {
  if (number > 10_000_000)
    throw new GzlensError('too-large', 'The file has more members than the limit of 10,000,000');
}

const statuses: readonly MemberStatus[] = ['ok', ...problemKinds];

// A row is four doubles, then four 32-bit words.
const rowSize = 48;
const field = {
  offset: 0,
  compressedSize: 8,
  contentOffset: 16,
  size: 24,
  crc: 32,
  storedCrc: 36,
  storedSize: 40,
  status: 44,
  hasTrailer: 45,
  hasStoredSize: 46,
};
const rowsPerPage = 1024;
const pageSize = rowsPerPage * rowSize;

export function splitIntoPages(rows: Uint8Array): Uint8Array[] {
  return Array.from({ length: Math.ceil(rows.length / pageSize) }, (_, page) =>
    rows.subarray(page * pageSize, (page + 1) * pageSize),
  );
}

/** The facts of every member, packed into pages so that ten million neither fill the heap nor need copying. */
export class MemberTable {
  count: number;

  private readonly pages: DataView[];

  /** @param pages The result of `bytes`. Full pages never change, so they are shared. */
  constructor(pages: Uint8Array[] = []) {
    this.count = pages.reduce((sum, page) => sum + page.length, 0) / rowSize;
    this.pages = pages
      .map((page) => (page.length === pageSize ? page : Buffer.concat([page], pageSize)))
      .map((page) => new DataView(page.buffer, page.byteOffset, pageSize));
  }

  /** The first `count` rows, in pages. */
  bytes(count: number): Uint8Array[] {
    return this.pages
      .slice(0, Math.ceil(count / rowsPerPage))
      .map(
        ({ buffer, byteOffset }, page) =>
          new Uint8Array(buffer, byteOffset, Math.min(pageSize, count * rowSize - page * pageSize)),
      );
  }

  /** Whether the members follow each other, and end by these offsets. */
  isOrderedBefore(compressedEnd: number, contentEnd: number): boolean {
    let [end, contentSize] = [0, 0];
    for (let index = 0; index < this.count; index++) {
      const page = this.pages[Math.floor(index / rowsPerPage)];
      const at = (index % rowsPerPage) * rowSize;
      const offset = page.getFloat64(at + field.offset, true);
      const compressedSize = page.getFloat64(at + field.compressedSize, true);
      const size = page.getFloat64(at + field.size, true);
      const isNext = offset >= end && page.getFloat64(at + field.contentOffset, true) === contentSize;
      const isWhole = Number.isInteger(offset) && Number.isInteger(compressedSize) && Number.isInteger(size);
      if (!isNext || !isWhole || compressedSize <= 0 || size < 0) return false;
      end = offset + compressedSize;
      contentSize += size;
    }
    return end <= compressedEnd && contentSize <= contentEnd;
  }

  add(facts: MemberFacts): void {
    const at = (this.count % rowsPerPage) * rowSize;
    if (at === 0) this.pages.push(new DataView(new ArrayBuffer(pageSize)));
    const page = this.pages[this.pages.length - 1];
    page.setFloat64(at + field.offset, facts.offset, true);
    page.setFloat64(at + field.compressedSize, facts.compressedSize, true);
    page.setFloat64(at + field.contentOffset, facts.contentOffset, true);
    page.setFloat64(at + field.size, facts.size, true);
    page.setUint32(at + field.crc, facts.checksum, true);
    page.setUint32(at + field.storedCrc, facts.trailer?.checksum ?? 0, true);
    page.setUint32(at + field.storedSize, facts.trailer?.size ?? 0, true);
    page.setUint8(at + field.status, statuses.indexOf(facts.status));
    page.setUint8(at + field.hasTrailer, facts.trailer ? 1 : 0);
    page.setUint8(at + field.hasStoredSize, facts.trailer?.size === null ? 0 : 1);
    this.count++;
  }

  get(number: number): MemberFacts {
    const page = this.pages[Math.floor((number - 1) / rowsPerPage)];
    const at = ((number - 1) % rowsPerPage) * rowSize;
    return {
      number,
      offset: page.getFloat64(at + field.offset, true),
      compressedSize: page.getFloat64(at + field.compressedSize, true),
      contentOffset: page.getFloat64(at + field.contentOffset, true),
      size: page.getFloat64(at + field.size, true),
      checksum: page.getUint32(at + field.crc, true),
      trailer: page.getUint8(at + field.hasTrailer)
        ? {
            checksum: page.getUint32(at + field.storedCrc, true),
            size: page.getUint8(at + field.hasStoredSize)
              ? page.getUint32(at + field.storedSize, true)
              : null,
          }
        : null,
      status: statuses[page.getUint8(at + field.status)],
    };
  }
}
