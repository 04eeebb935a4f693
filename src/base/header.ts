export interface Subfield {
  /** Two characters, such as `BC` for BGZF. */
  id: string;
  data: Uint8Array;
}

/** A member's header. The plain fields are gzip's, and are not set in the other formats. */
export interface Header {
  /** The name is read as UTF-8 if valid, since most tools write that, else as Latin-1, as RFC 1952 says. */
  name: string | null;
  nameBytes: Uint8Array | null;
  comment: string | null;
  commentBytes: Uint8Array | null;
  /** Seconds since 1970, or null when not set. */
  mtime: number | null;
  /** The writer's operating system: 0 FAT, 3 Unix, 255 unknown, and so on. */
  os: number | null;
  /** XFL, the level hint: 2 for the best compression, 4 for the fastest. */
  extraFlags: number;
  /** FTEXT: the writer thought that the content was text. */
  text: boolean;
  extra: Uint8Array | null;
  /** The parts of `extra`. Null when there is none, or when it is not in subfield form. */
  subfields: Subfield[] | null;
  /** The size of the whole member, as a BGZF block states it. */
  bgzfBlockSize: number | null;
  headerCrc: { stored: number; computed: number } | null;
  zlib?: ZlibHeader;
  zstd?: ZstdHeader;
  /** What the header of any other format states, such as `dictionarySize`. */
  details?: Readonly<Record<string, string | number | boolean | null>>;
}

export interface ZlibHeader {
  windowSize: number;
  /** From 0, the fastest, to 3, the best compression. */
  levelHint: number;
  /** The Adler-32 of the preset dictionary. */
  dictionaryId: number | null;
}

export type ZstdHeader =
  | {
      skippable: false;
      windowSize: number;
      /** The size of the content, or null when the writer did not know it. */
      contentSize: number | null;
      dictionaryId: number | null;
      /** Whether the frame ends with a checksum. */
      checksum: boolean;
    }
  /** A skippable frame holds `size` bytes for some other program, and no content. */
  | { skippable: true; magic: number; size: number };

export const blankHeader: Header = {
  name: null,
  nameBytes: null,
  comment: null,
  commentBytes: null,
  mtime: null,
  os: null,
  extraFlags: 0,
  text: false,
  extra: null,
  subfields: null,
  bgzfBlockSize: null,
  headerCrc: null,
};

/** How one format's headers are read. */
export interface HeaderSyntax {
  /** Returns the length of the header at `bytes[start]`, or `incomplete`, or a word for what is wrong. */
  measure(bytes: Buffer, start: number, end: number): number | string;
  /** Parses a header that `measure` accepted. The result shares no memory with `bytes`. */
  parse(bytes: Buffer): Header;
}

/** The header fields to write. A `Header` that was read can be passed as it is. */
export interface HeaderOptions {
  /** The name is stored as Latin-1, as RFC 1952 says, where that reads back the same; else as UTF-8. */
  name?: string | null;
  comment?: string | null;
  /** Seconds since 1970, up to the year 2106. 0 means not set. */
  mtime?: number | null;
  /** The OS code is 3 (Unix) by default on every system, so that the output is the same on all. */
  os?: number | null;
  /** FTEXT: says that the content is probably text. */
  text?: boolean;
  /** The extra field, raw or in parts. */
  extra?: Uint8Array | readonly Subfield[] | null;
  /** Whether to protect the header with a CRC. */
  headerCrc?: boolean | object | null;
}
