/** What a format states about itself. An optional member is an ability: code asks for it, never for the name. */
import type { ByteSource } from '../../base/bytes/byte-source';
import type { Splicing } from '../../base/bytes/splicer';
import type { Format, Identity, WriterFormat } from '../../base/format';
import type { Header } from '../../base/header';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import type { Encoder, EncoderOptions } from '../../codecs/encoder';
import type { Input } from '../../platform/files/input';
import type { Output } from '../../platform/output/output';
import type { EntryScanner } from '../archive/entry-scanner';
import type { Decoding, Directory } from '../read/decoding';
import type { MemberStream } from '../read/member-stream';
import type { ArchiveWriteOptions, Compression, ReadDirectory } from '../write/compression';
import type { Joiner } from '../write/joiner';
import type { Recovery, TarRepair } from '../write/recovery';
import type { FieldRow } from './fields';

export type FormatDefinition = StreamFormat | ArchiveFormat;
export type ArchiveFormat = SequentialFormat | IndexedFormat;

interface FormatBase {
  name: Format;
  /** The suffixes of its files, each with what replaces it in the name of the content: `'.tgz': '.tar'`. */
  suffixes: Record<string, string>;
  /** Absent for a format that is read only on request. */
  recognise?: Recognition;
  takesDictionary?: boolean;
}

/** The tests for a format, surest first. All formats try one test before any tries the next. */
export interface Recognition {
  /** First bytes, in hex. Up to four of them spare a pipe the wait for more. */
  signatures?: string[];
  /** A test of the first 64 KiB that beats the signatures of files which cannot be read, as tar's checksum does. */
  header?: (head: Buffer) => boolean;
  /** A weaker test of the same bytes, such as decoding a little. */
  trial?: (head: Buffer, options: ReaderOptions) => boolean;
  /** For an archive that is found from its end, and so may stand behind other bytes. */
  tail?: (probe: Probe) => Promise<boolean>;
  /** For data behind a short text. In `content` that is decoded or an entry, such data may be a mere attachment. */
  banner?: (head: Buffer, where: 'file' | 'content', options: ReaderOptions) => boolean;
}

/** Bytes whose end can be reached only by going through them all. */
export interface Ends {
  first(length: number): Promise<Buffer>;
  /** Absent for a pipe. */
  last?(length: number): Promise<Buffer>;
}

/** What the `tail` test is given: the last bytes where they are at hand, and else the means to read on. */
export type Probe = {
  head: Buffer;
  /** What the first bytes were taken for. */
  leading?: Identity;
} & ({ tail: Buffer } | { ends: Ends });

/** How much of the start of decoded content is judged. */
export const contentHeadSize = 64 * 1024;
/** How much of a file's end is judged: a zip's end record with the longest comment. */
export const tailSize = 22 + 0xffff;

/** A run of members whose contents join. */
export interface StreamFormat extends FormatBase, Decoding {
  kind: 'stream';
  /** What a member is called: `member`, `frame` or `stream`. */
  noun: string;
  /** What to call the format in a sentence, where its name is not enough. */
  label?: string;
  /** The rows of a member's header. */
  describe: (header: Header) => FieldRow[];
  checksum: Checksum & { isStored?: (header: Header) => boolean };
  /** Whether a header can hold a name and a time. Each member is then a file of its own. */
  namesMembers?: boolean;
  /** Whether a trailer states the size of the content. */
  storesSize?: boolean;
  /** Whether a member holds data for another program, and no content. */
  isSkippable?: (header: Header) => boolean;
  /** The first is the format itself, and any others are variants of it. */
  writers?: WriterDefinition[];
  /** Suffixes of other formats that its files are given too. */
  borrowedSuffixes?: string[];
  /** Whether other readers go on to the next member, so that files can be concatenated and appended to. */
  canJoin?: boolean;
  /** Makes one member of many. */
  merger?: () => Joiner;
  /** Gives the output a healthy file that has all that can be read of a damaged one. */
  recover?: (
    source: ByteSource,
    stream: MemberStream,
    output: Splicing,
    options: TaskOptions,
  ) => Promise<Recovery>;
}

export interface Checksum {
  name: string;
  /** Its key in JSON. */
  key: string;
}

/** What a target can be named for, and what the editor offers to write. */
export interface Writable<Name extends string> {
  name: Name;
  /** The suffixes that choose it. */
  suffixes: string[];
  presets?: Preset[];
}

export interface Preset {
  label: string;
  description: string;
  suffix: string;
  level?: number;
  /** A rare choice is listed after all others. */
  isRare?: boolean;
}

export interface WriterDefinition extends Writable<WriterFormat> {
  /** What to call it in a sentence, where its name is not enough. */
  label?: string;
  encoder: (options: EncoderOptions) => Encoder;
  /** For a variant: whether a member with this header is of it. */
  wrote?: (header: Header) => boolean;
  /** For a variant that cuts content into members of its own accord: how many this much content gives. */
  countMembers?: (size: number) => number;
  /** Whether a header can hold a name, a comment and a time. */
  storesNames?: boolean;
  canOmitChecksum?: boolean;
  hasOneMember?: boolean;
}

interface ArchiveBase extends FormatBase {
  kind: 'archive';
  compressesEntries?: boolean;
  takesPassword?: boolean;
  /** Whether the editor can change its entries. */
  canEdit?: boolean;
  writer?: Writable<Compression['format']> & {
    write: (
      inputs: readonly Input[],
      target: Output,
      options: ArchiveWriteOptions,
      readDirectory: ReadDirectory,
    ) => Promise<Compression>;
  };
}

/** An archive in which each header stands before its data. It is read in one pass, also from a pipe. */
export interface SequentialFormat extends ArchiveBase {
  /** @param nameEncoding The code page of names that are not UTF-8. With one, no entry is held back. */
  scanner: (nameEncoding: string | undefined) => EntryScanner;
  readDirectory?: never;
  /**
   * Gives the output a sound archive of recovered content. Resolves to undefined if that needs no mending.
   * @param gaps The offsets, in order, at which content may be missing.
   */
  mend?: (
    content: ByteSource,
    gaps: number[],
    output: Splicing,
    options: TaskOptions & ReaderOptions,
  ) => Promise<TarRepair | undefined>;
}

/** An archive with a directory. Reading it takes seeking, so one on a pipe is held in memory. */
export interface IndexedFormat extends ArchiveBase {
  readDirectory: (source: ByteSource, options: ReaderOptions) => Promise<Directory>;
  scanner?: never;
}
