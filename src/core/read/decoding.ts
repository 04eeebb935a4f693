/** What the code that reads needs from a format. The rest of a format's definition is in `core/format/`. */
import type { ByteSource } from '../../base/bytes/byte-source';
import type { EntryFacts } from '../../base/entry';
import type { Format } from '../../base/format';
import type { Header, HeaderSyntax } from '../../base/header';
import type { Engine, ReaderOptions, TaskOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import type { DecoderSetup } from '../decode/member-decoder';
import { PlainDecoder } from '../decode/plain-decoder';
import type { Decoder, RestartPoint, WantsBlock } from '../decode/step';
import type { AheadSetup } from '../decode/work-ahead';
import type { Checkpoints } from '../seek/checkpoints';
import type { SeekIndex } from '../seek/seek-index';

export type CreateDecoder = (setup: DecoderSetup) => Decoder;

export interface Decoding {
  name: Format;
  /** Set for a run of members. In any other file, the entries or the plain bytes are decoded as members. */
  kind?: 'stream';
  decoder: CreateDecoder;
  headers?: HeaderSyntax;
  /** Makes a decoder that yields the same steps while threads work ahead. Without it, `decoder` is given `ahead`. */
  parallel?: (setup: ParallelSetup) => Decoder;
  /** Set for a file that is not compressed and is no archive. It is its own content, as one member. */
  isPlainFile?: boolean;
  /** Set if each member is a file on a disk, as in a rotated log. */
  files?: readonly FileAsMember[];
}

export interface FileAsMember {
  /** When the file was last written, in seconds since 1970. */
  readonly mtime: number;
  /** Where its content starts and the time that its own header stores, once a pass has entered it. */
  readonly entered?: { contentOffset: number; storedTime: number | null };
  /** The first few kilobytes of its content. */
  head(): Promise<Buffer>;
  /** The first header of the file, with the file's name. */
  header(): Promise<Header>;
  /** Words the file's name, format and header for people. */
  describe(): Promise<{ label: string; value: string }[]>;
}

export interface ParallelSetup extends AheadSetup {
  start: RestartPoint;
  /** Makes the format's ordinary decoder, for all that no thread has decoded. */
  createSerial: (start: RestartPoint, wantsBlock: WantsBlock) => Decoder;
  engine: Engine | undefined;
  /** Checkpoints from an earlier pass. */
  hints: Checkpoints | undefined;
  /** The index that this pass extends. */
  index: SeekIndex | undefined;
}

/** An open archive that has a list of its entries, as a zip has. Its methods are given only entries of that list. */
export interface Directory {
  readonly entries: readonly EntryFacts[];
  /** What is wrong with the list itself. */
  readonly problems: readonly Problem[];
  readonly comment: string | null;
  /** The code page of the names that are not Unicode, if there are any. */
  readonly nameEncoding?: string;
  /** Where the archive ends in its file. */
  readonly end: number;
  /** Decodes one entry as a member. Without `only`, it decodes each file as a member and then reports `problems`. */
  decoder(setup: DecoderSetup, only?: EntryFacts): Decoder;
  /** The bytes of an entry that is stored as it is, so that a jump in it decodes nothing. */
  storedBytes?(entry: EntryFacts): ByteSource | undefined;
  /** Throws a `DamageError` if entries are encrypted and the password in the options does not open them. */
  checkPassword?(options: ReaderOptions & TaskOptions): Promise<void>;
}

/** The decoding of bytes that are not compressed. */
export function plainDecoding(name: Format, problems?: () => Problem[]): Decoding {
  return { name, decoder: (setup) => new PlainDecoder(setup, problems) };
}
