/** How a format is defined. Optional properties are abilities: code tests for those, never for a name. */
import type { ByteSource } from '../../base/bytes/byte-source';
import type { Splicing } from '../../base/bytes/splicer';
import type { Format, Identity, WriterFormat } from '../../base/format';
import type { Header } from '../../base/header';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import type { Encoder, EncoderOptions } from '../../codecs/encoder';
import type { Input } from '../../platform/files/input';
import type { PartsSource } from '../../platform/files/parts-source';
import type { Output } from '../../platform/output/output';
import type { EntryScanner } from '../archive/entry-scanner';
import type { Decoding, Directory } from '../read/decoding';
import type { MemberStream } from '../read/member-stream';
import type { ArchiveWriteOptions, Compression, Packing, ReadDirectory } from '../write/compression';
import type { Joiner } from '../write/joiner';
import type { Recovery, TarRepair } from '../write/recovery';
import type { Rewriting } from '../write/rewriting';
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

/**
 * The tests for a format, surest first. All formats try one test before any tries the next.
 * Short content with no control characters gets only the first two.
 */
export interface Recognition {
  /** The possible first bytes, in hex. A pipe is not waited on for more than these. */
  signatures?: string[];
  /** For a format with no signature: tests the first 64 KiB of a file that has one of its suffixes, before all else. */
  named?: (head: Buffer) => boolean;
  /** Tests the first 64 KiB, as for tar's checksum. It overrules the signatures of unreadable formats. */
  header?: (head: Buffer) => boolean;
  /** A weaker test of the same bytes, such as decoding a little. */
  trial?: (head: Buffer, options: ReaderOptions) => boolean;
  /** Tests for an archive that is found from its end, and so may come after other bytes. */
  tail?: (probe: Probe) => Promise<boolean>;
  /** Tests for data after a short text. Inside decoded `content`, such data may be just an attachment. */
  banner?: (head: Buffer, where: 'file' | 'content', options: ReaderOptions) => boolean;
}

/** Reads the start or the end of bytes whose end can be reached only by reading them all. */
export interface Ends {
  /** What the bytes are called, if anything. */
  name?: string;
  first(length: number): Promise<Buffer>;
  /** Absent for a pipe. */
  last?(length: number): Promise<Buffer>;
}

/** The input of the `tail` test: the last bytes if they are cheap to get, or else a way to read them. */
export type Probe = {
  head: Buffer;
  /** The format that the first bytes suggest, if any. */
  leading?: Identity;
} & ({ tail: Buffer } | { ends: Ends });

/** How much of the start of decoded content the tests of recognition see. */
export const contentHeadSize = 64 * 1024;
/** How much of a file's end the `tail` test sees: enough for a zip's end record with the longest comment. */
export const tailSize = 22 + 0xffff;

/** A run of members whose contents join. */
export interface StreamFormat extends FormatBase, Decoding {
  kind: 'stream';
  /** What a member is called: `member`, `frame` or `stream`. */
  noun: string;
  /** What to call the format in a sentence, where its name is not enough. */
  label?: string;
  /** Words a member's header as rows for people. */
  describe: (header: Header) => FieldRow[];
  checksum: Checksum & {
    /** Whether a member stores one checksum of all its content. */
    isStored?: (header: Header) => boolean;
    /** The name of the checksum that each block of a member has, if it has one. */
    ofBlocks?: (header: Header) => string | undefined;
  };
  /** Whether a header can hold a name and a time. Each member is then a file of its own. */
  namesMembers?: boolean;
  /** Whether a trailer states the size of the content. */
  storesSize?: boolean;
  /** Whether a member holds data for another program, and no content. */
  isSkippable?: (header: Header) => boolean;
  /** The first writer is for the format itself, and any others are for variants of it. */
  writers?: WriterDefinition[];
  /** Suffixes that belong to other formats, but that files of this format sometimes have. */
  borrowedSuffixes?: string[];
  /** Whether other readers go on to the next member, so that files can be concatenated and appended to. */
  canJoin?: boolean;
  /** Makes a joiner that merges many members into one. */
  merger?: () => Joiner;
  /** Compresses one member again with other content, so that its text can be edited. */
  rewriting?: Rewriting;
  /** Writes a healthy file with all that can be read of a damaged one. */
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

export const noChecksum: StreamFormat['checksum'] = {
  name: 'Checksum',
  key: 'checksum',
  isStored: () => false,
};

/** A format that can be written. A target's suffix can choose it, and the editor offers its presets. */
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
  /** In a preset of a `Packer`, the compression around the archive. */
  compression?: WriterFormat;
  /** A rare choice is listed after all others. */
  isRare?: boolean;
}

export interface WriterDefinition extends Writable<WriterFormat> {
  /** What to call it in a sentence, where its name is not enough. */
  label?: string;
  encoder: (options: EncoderOptions) => Encoder;
  /** Tells whether a member with this header belongs to this variant. */
  wrote?: (header: Header) => boolean;
  /** Tells how many members this much content gives, in a variant that splits content by itself. */
  countMembers?: (size: number) => number;
  /** Whether a header can hold a name, a comment and a time. */
  storesNames?: boolean;
  canOmitChecksum?: boolean;
  hasOneMember?: boolean;
}

/** Writes an archive as one run of bytes, which any stream format can then compress. */
export interface Packer extends Writable<Compression['format']> {
  pack: (inputs: readonly Input[], target: Output, options: ArchiveWriteOptions) => Promise<Packing>;
}

interface ArchiveBase extends FormatBase {
  kind: 'archive';
  compressesEntries?: boolean;
  takesPassword?: boolean;
  /** Whether the editor can change its entries. */
  canEdit?: boolean;
  /** Set if the format has its own way to split an archive. */
  parts?: {
    /** The path of every part passes this quick test. */
    suffix: RegExp;
    /** Joins the parts, if the path is that of one. */
    find: (path: string) => Promise<PartsSource | undefined>;
  };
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
  packer?: Packer;
  /**
   * Writes a valid archive from recovered content. Resolves to undefined if that needs no mending.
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
  packer?: never;
}
