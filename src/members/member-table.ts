import { GzlensError } from '../errors';
import type { MemberStatus } from '../problem';
import type { MemberFacts } from './step';

export const maxMembers = 10_000_000;

export function tooManyMembers(): GzlensError {
  return new GzlensError('too-large', 'The file has more members than the limit of 10,000,000');
}

const statuses: readonly MemberStatus[] = [
  'ok',
  'truncated',
  'missing-trailer',
  'crc-mismatch',
  'length-mismatch',
  'header-crc',
  'bad-header',
  'bad-data',
];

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
};
const rowsPerPage = 1024;

/** The facts of every member, packed into pages so that ten million neither fill the heap nor need copying. */
export class MemberTable {
  count = 0;

  private readonly pages: DataView[] = [];

  add(facts: MemberFacts): void {
    const at = (this.count % rowsPerPage) * rowSize;
    if (at === 0) this.pages.push(new DataView(new ArrayBuffer(rowsPerPage * rowSize)));
    const page = this.pages[this.pages.length - 1];
    page.setFloat64(at + field.offset, facts.offset, true);
    page.setFloat64(at + field.compressedSize, facts.compressedSize, true);
    page.setFloat64(at + field.contentOffset, facts.contentOffset, true);
    page.setFloat64(at + field.size, facts.size, true);
    page.setUint32(at + field.crc, facts.crc32, true);
    page.setUint32(at + field.storedCrc, facts.trailer?.crc32 ?? 0, true);
    page.setUint32(at + field.storedSize, facts.trailer?.size ?? 0, true);
    page.setUint8(at + field.status, statuses.indexOf(facts.status));
    page.setUint8(at + field.hasTrailer, facts.trailer ? 1 : 0);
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
      crc32: page.getUint32(at + field.crc, true),
      trailer: page.getUint8(at + field.hasTrailer)
        ? {
            crc32: page.getUint32(at + field.storedCrc, true),
            size: page.getUint32(at + field.storedSize, true),
          }
        : null,
      status: statuses[page.getUint8(at + field.status)],
    };
  }
}
