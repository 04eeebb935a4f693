/** Compresses a gzip member again, under its old header. */
import { readBytes } from '../../../base/bytes/byte-source';
import type { Header } from '../../../base/header';
import type { Rewriting, StoredMember } from '../../../core/write/rewriting';
import { fixedHeaderSize, measureHeader } from '../read/header';
import { bgzfEndBlock } from './bgzf';
import { GzipEncoder } from './encoders';
import { withRightCrc } from './header-writer';

const bgzfRefusal = 'it is BGZF, and its index (.gzi, .tbi, .csi or .bai) would go stale';

/** The subfields that state the member's own size or chunks, each with the program that writes it. */
const describingSubfields = new Map([
  ['RA', 'dictzip'],
  ['sl', 'WARC'],
  ['IG', 'mgzip'],
  ['MZ', 'MiGz'],
  ['QZ', 'QATzip'],
]);

/** The level that each value of XFL stands for (RFC 1952, 2.3.1). */
const levels: Partial<Record<number, number>> = { 2: 9, 4: 1 };

export const gzipRewriting: Rewriting = {
  async refuseFile(file) {
    const { source } = file;
    const end = await readBytes(source, Math.max(source.size - bgzfEndBlock.length, 0), bgzfEndBlock.length);
    return end.equals(bgzfEndBlock) || (await file.stream.firstHeader())?.bgzfBlockSize
      ? bgzfRefusal
      : undefined;
  },
  refuseMember: ({ header }) => Promise.resolve(refuseExtra(header)),
  async rewrite(old, content) {
    const compression = { level: levels[old.header.extraFlags] };
    const body = await new GzipEncoder().encode({ content, ending: 'last', compression });
    return Buffer.concat([await renewedHeader(old), body]);
  },
};

function refuseExtra({ bgzfBlockSize, subfields }: Header): string | undefined {
  if (bgzfBlockSize) return bgzfRefusal;
  const id = subfields?.find((subfield) => describingSubfields.has(subfield.id))?.id;
  return (
    id &&
    `its extra field (${id}, of ${describingSubfields.get(id)}) states the sizes of its compressed data, and would go stale`
  );
}

/** The stored bytes, with the time of the edit. A header without a time stays so, as a reproducible build wants. */
async function renewedHeader({ file, facts, header }: StoredMember): Promise<Buffer> {
  const fields = [header.extra, header.nameBytes, header.commentBytes];
  // A field has a length or a NUL beside its bytes, and a CRC may follow.
  const longest = fields.reduce((sum, field) => sum + (field?.length ?? 0) + 2, fixedHeaderSize + 2);
  const start = await readBytes(file.source, facts.offset, longest);
  const bytes = start.subarray(0, measureHeader(start, 0, start.length) as number);
  if (header.mtime !== null) bytes.writeUInt32LE(Math.floor(Date.now() / 1000), 4);
  return withRightCrc(bytes);
}
