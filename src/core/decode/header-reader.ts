import { type ByteReader, readBytes } from '../../base/bytes/byte-source';
import type { Header, HeaderSyntax } from '../../base/header';
import type { MemberFacts } from './step';

const readSize = 32 * 1024;

/** Reads headers again from the file, so that a scan need not keep them. Nearby headers share a read. */
export class HeaderReader {
  private held = { offset: 0, bytes: Buffer.alloc(0) as Buffer };

  constructor(
    private readonly source: ByteReader,
    private readonly syntax: HeaderSyntax,
  ) {}

  /** Resolves to null if the header is cut or illegal. */
  async read(member: Pick<MemberFacts, 'offset' | 'compressedSize'>): Promise<Header | null> {
    const { offset, compressedSize } = member;
    let { held } = this;
    for (let length = readSize; ; length *= 4) {
      const start = offset - held.offset;
      if (start >= 0 && start < held.bytes.length) {
        const end = Math.min(held.bytes.length, start + compressedSize);
        const size = this.syntax.measure(held.bytes, start, end);
        if (typeof size === 'number') return this.syntax.parse(held.bytes.subarray(start, start + size));
        if (size !== 'incomplete' || end === start + compressedSize) return null;
      }
      this.held = held = { offset, bytes: await readBytes(this.source, offset, length) };
      if (held.bytes.length < Math.min(length, compressedSize)) return null;
    }
  }
}
