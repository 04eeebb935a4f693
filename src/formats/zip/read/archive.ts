import { type ByteSource, sliceSource } from '../../../base/bytes/byte-source';
import { HeldBlock } from '../../../base/bytes/held-block';
import { DamageError } from '../../../base/errors';
import type { ReaderOptions, TaskOptions } from '../../../base/options';
import type { Problem } from '../../../base/problem';
import { entryContent } from '../../../core/archive/indexed-archive';
import { entryLabel, toProblem } from '../../../core/decode/faults';
import type { DecoderSetup } from '../../../core/decode/member-decoder';
import type { Decoder } from '../../../core/decode/step';
import type { Directory } from '../../../core/read/decoding';
import type { MemberFile } from '../../../core/read/member-file';
import type { ZipEntry } from '../records/entry';
import { readLocalHeaderSize } from '../records/record';
import { ZipDecoder } from './decoder';
import type { CentralDirectory } from './directory';

/** An open zip. */
export class ZipArchive implements Directory {
  readonly entries: ZipEntry[];
  readonly problems: Problem[];
  readonly comment: string | null;
  readonly nameEncoding: string | undefined;
  readonly end: number;
  /** Reads the same bytes through a buffer, for copying one entry after another. */
  readonly blocks: HeldBlock;

  constructor(
    readonly bytes: ByteSource,
    readonly central: CentralDirectory,
    private readonly options: ReaderOptions,
  ) {
    ({ entries: this.entries, problems: this.problems, comment: this.comment } = central);
    this.nameEncoding = central.nameEncoding;
    this.end = central.location?.end ?? bytes.size;
    this.blocks = new HeldBlock(bytes);
  }

  decoder(setup: DecoderSetup, only?: ZipEntry): Decoder {
    return new ZipDecoder(setup, { source: this.bytes, directory: this.central, only });
  }

  content(entry: ZipEntry, options = this.options): MemberFile {
    return entryContent('zip', this.bytes, (setup) => this.decoder(setup, entry), options);
  }

  storedBytes(entry: ZipEntry): ByteSource | undefined {
    if (entry.method !== 'stored' || entry.encryption || entry.gap) return undefined;
    let start: number | undefined;
    const read: ByteSource['read'] = async (target, offset) => {
      start ??= entry.offset + ((await readLocalHeaderSize(this.bytes, entry.offset)) ?? 0);
      return start + offset < this.bytes.size ? this.bytes.read(target, start + offset) : 0;
    };
    return sliceSource({ read }, 0, Math.min(entry.compressedSize, this.bytes.size - entry.offset));
  }

  /** The smallest encrypted entry, to try a password on. Empty ones come last: wrong passwords pass them. */
  smallestLocked(): ZipEntry | undefined {
    const cost = ({ size }: ZipEntry): number => size || Number.MAX_VALUE;
    const locked = this.entries.filter(({ encryption }) => encryption);
    return locked.reduce<ZipEntry | undefined>(
      (least, entry) => (least && cost(least) <= cost(entry) ? least : entry),
      undefined,
    );
  }

  /** A wrong password can pass the check in a header, so the whole entry is read. */
  async checkPassword(options: ReaderOptions & TaskOptions, entry = this.smallestLocked()): Promise<void> {
    if (!entry) return;
    const { scan } = this.content(entry, options);
    await scan.finish({ signal: options.signal });
    const problem = scan.report.problems.at(0);
    if (!problem) return;
    const isClear = problem.kind === 'needs-password' || problem.kind === 'wrong-password';
    if (isClear || entry.encryption !== 'ZipCrypto') throw new DamageError(problem);
    const message = `The password is wrong for ${entryLabel(entry.path)}, or the entry is damaged`;
    throw new DamageError(toProblem({ ...problem, kind: 'wrong-password', message }, null, 0));
  }
}
