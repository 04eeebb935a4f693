import { type ByteSource, noBytes } from '../../base/bytes/byte-source';
import { gapIn } from '../../base/bytes/file-parts';
import { blankHeader } from '../../base/header';
import type { ReaderOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import { updateCrc } from '../../codecs/checksums/byte-sums';
import * as faults from '../../core/decode/faults';
import { type DecoderSetup, MemberDecoder } from '../../core/decode/member-decoder';
import { type Steps, waitFor } from '../../core/decode/step';
import { BlockFailure } from './coding';
import type { BlockContents } from './contents';
import type { SevenZipEntry } from './entries';

/** The entries of a 7z that are to be read, in the order of the file. */
export interface SevenZipPart {
  source: ByteSource;
  entries: readonly SevenZipEntry[];
  /** They are reported after the last entry. */
  problems: readonly Problem[];
  /** The contents of the blocks that are not encrypted, and of those that are, if the password opens them. */
  plain: BlockContents;
  unlock: (entry: SevenZipEntry, options: ReaderOptions) => Promise<BlockContents | faults.Fault>;
}

/** Decodes entries as members, so that one entry or all of them have ranges, lines and an index. */
export class SevenZipDecoder extends MemberDecoder {
  constructor(
    setup: DecoderSetup,
    private readonly part: SevenZipPart,
  ) {
    super(setup);
  }

  *steps(): Steps {
    const { entries, problems } = this.part;
    for (let index = this.start.member - 1; index < entries.length; index++) {
      const entry = entries[index];
      if (index >= this.member.number)
        yield this.startMember(() => ({ ...blankHeader, name: entry.path, mtime: entry.mtime }));
      const fault = entry.place && (yield* this.readEntry(entry, entry.place));
      // Callers see only entries, so a problem has a path and no member number.
      if (fault) yield this.problem({ ...fault, entry: entry.path }, null);
      yield this.endMember();
    }
    for (const problem of problems) yield this.problem(problem, null);
    this.compressedOffset = this.part.source.size;
  }

  private *readEntry(
    entry: SevenZipEntry,
    { block, offset, crc }: NonNullable<SevenZipEntry['place']>,
  ): Steps<faults.Fault | undefined> {
    const { member, options, part } = this;
    const { path, size, encryption } = entry;
    const { packed, last } = block;
    const label = faults.entryLabel(path);
    const contents = encryption ? yield* waitFor(() => part.unlock(entry, options)) : part.plain;
    if ('kind' in contents) return contents;
    while (member.size < size) {
      const at = offset + member.size;
      const bytes = contents.peek(block, at) ?? (yield* orFailure(() => contents.read(block, at)));
      if (bytes instanceof BlockFailure) {
        const gap = gapIn(part.source, packed.offset, packed.offset + packed.size);
        return faults.unreadable(
          gap ? 'truncated' : bytes.kind,
          label,
          packed.offset,
          gap?.cause ?? bytes.message,
        );
      }
      const own = bytes.subarray(0, size - member.size);
      // The coders do not tell how far they have read, so this is an estimate.
      this.compressedOffset = Math.max(
        this.compressedOffset,
        packed.offset + Math.floor((packed.size * (at + own.length)) / last.size),
      );
      yield own.length > 0 ? this.content(own, updateCrc) : { type: 'busy' };
      if (!this.wantsRestartPoint) continue;
      contents.keepRestartPoints(block);
      yield this.restartPoint(noBytes);
    }
    if (crc === undefined || crc === member.checksum) return undefined;
    const fault = faults.checksumMismatch('CRC-32', label, packed.offset, crc, member.checksum);
    return encryption ? { ...fault, message: `${fault.message}, or the password is wrong` } : fault;
  }
}

function orFailure<T>(work: () => Promise<T>): Steps<T | BlockFailure> {
  return waitFor(() =>
    work().catch((error: unknown) => {
      if (error instanceof BlockFailure) return error;
      throw error;
    }),
  );
}
