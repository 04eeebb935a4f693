import type { ByteSource } from '../../base/bytes/byte-source';
import { DamageError } from '../../base/errors';
import { passwordOf, type ReaderOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import { updateCrc } from '../../codecs/checksums/byte-sums';
import { entryLabel, type Fault, leading, toProblem } from '../../core/decode/faults';
import type { DecoderSetup } from '../../core/decode/member-decoder';
import type { Decoder } from '../../core/decode/step';
import type { Directory } from '../../core/read/decoding';
import { nextTurn } from '../../platform/timers';
import { Keys } from './aes';
import { BlockFailure, chunksOf, type CodingSetup, openBlock } from './coding';
import { BlockContents } from './contents';
import { SevenZipDecoder } from './decoder';
import { type Listing, readListing } from './directory';
import type { SevenZipEntry } from './entries';

/** Garbage does not decompress to this much. Data that is only stored shows a wrong password by its CRC alone. */
const convincingSize = 1024 * 1024;
const maxStoredTrialSize = 256 * 1024 * 1024;
/** Several blocks are tried, since one may be damaged. */
const maxTrials = 3;

/** An open 7z. */
export class SevenZipArchive implements Directory {
  readonly entries: SevenZipEntry[];
  readonly problems: Problem[];
  readonly comment = null;
  readonly end: number;

  private readonly plain: BlockContents;
  /** The contents as the latest password opens them. They are undefined if it is wrong. */
  private unlocked: { password: string; contents: Promise<BlockContents | undefined> } | undefined;

  private constructor(
    private readonly setup: CodingSetup,
    { entries, faults, end, password }: Listing,
  ) {
    this.entries = entries;
    this.problems = faults.map((fault) => toProblem(fault, null, 0));
    this.end = end;
    this.plain = new BlockContents(setup);
    if (password)
      this.unlocked = { password, contents: Promise.resolve(new BlockContents(this.withPassword(password))) };
  }

  static async open(source: ByteSource, options: ReaderOptions): Promise<SevenZipArchive> {
    const setup = { source, keys: new Keys(), options };
    return new SevenZipArchive(setup, await readListing(setup));
  }

  decoder(setup: DecoderSetup, only?: SevenZipEntry): Decoder {
    return new SevenZipDecoder(setup, {
      source: this.setup.source,
      entries: only ? [only] : this.entries.filter(({ type }) => type !== 'directory'),
      problems: only ? [] : this.problems,
      plain: this.plain,
      unlock: (entry, options) => this.unlock(entry, options),
    });
  }

  async checkPassword(options: ReaderOptions): Promise<void> {
    const entry = this.entries.find(({ encryption }) => encryption);
    const opened = entry && (await this.unlock(entry, options));
    if (opened && 'kind' in opened) throw new DamageError(toProblem(opened, null, 0));
  }

  private async unlock(
    { path, place }: SevenZipEntry,
    options: ReaderOptions,
  ): Promise<BlockContents | Fault> {
    const fault = (kind: Fault['kind'], message: string): Fault => ({
      kind,
      offset: place?.block.packed.offset ?? 0,
      length: 0,
      message,
    });
    const password = await passwordOf(options);
    if (!password)
      return fault('needs-password', `${leading(entryLabel(path))} is encrypted, and needs a password`);
    if (this.unlocked?.password !== password) {
      const setup = this.withPassword(password);
      const contents = this.isRight(setup).then((isRight) =>
        isRight ? new BlockContents(setup) : undefined,
      );
      this.unlocked = { password, contents };
      contents.catch(() => (this.unlocked = undefined));
    }
    return (
      (await this.unlocked.contents) ??
      fault('wrong-password', `The password is wrong for ${entryLabel(path)}, or the 7z is damaged`)
    );
  }

  private withPassword(password: string): CodingSetup {
    return { ...this.setup, options: { ...this.setup.options, password } };
  }

  /** Tries a password on the smallest entries that start a block, so that a wrong one never gives garbage as content. */
  private async isRight(setup: CodingSetup): Promise<boolean> {
    const firsts = this.entries.filter(
      ({ encryption, size, place }) => encryption && size > 0 && place?.offset === 0,
    );
    for (const entry of firsts.sort((a, b) => a.size - b.size).slice(0, maxTrials))
      if (await decodes(entry, setup)) return true;
    return firsts.length === 0;
  }
}

/** Whether nothing shows an entry to be garbage. A method that cannot be read is reported for what it is, later. */
async function decodes({ place, size, method }: SevenZipEntry, setup: CodingSetup): Promise<boolean> {
  const isCompressed = /lz|zip|zstd|deflate/.test(method ?? '');
  if (!place || (!isCompressed && size > maxStoredTrialSize)) return true;
  let [length, crc] = [0, 0];
  try {
    for await (const bytes of chunksOf(await openBlock(place.block, setup))) {
      crc = updateCrc(bytes.subarray(0, size - length), crc);
      if ((length += bytes.length) >= size) return crc === (place.crc ?? crc);
      if (isCompressed && length >= convincingSize) return true;
      await nextTurn();
    }
    return false;
  } catch (error) {
    if (error instanceof BlockFailure)
      return error.kind === 'unsupported-method' || error.kind === 'window-too-large';
    throw error;
  }
}
