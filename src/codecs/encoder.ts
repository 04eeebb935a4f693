/** What a format must be able to do to be written. */
import { noBytes } from '../base/bytes/byte-source';
import { misuse } from '../base/errors';
import type { HeaderOptions } from '../base/header';
import type { CompressionOptions } from '../base/options';

export interface Piece {
  /** Valid until the piece is encoded. */
  content: Uint8Array;
  /**
   * - `more`: nothing special;
   * - `sync`: all content so far must decode from the bytes so far;
   * - `full`: also, what follows must decode without what came before;
   * - `last`: the member ends.
   */
  ending: 'more' | 'sync' | 'full' | 'last';
  compression: CompressionOptions;
}

export interface EncoderOptions {
  /** For zlib, raw deflate and zstd: content that matches may refer to, which a reader then needs too. */
  dictionary?: Uint8Array;
  /** For zstd: whether each frame ends with a checksum. By default it does. */
  checksum?: boolean;
}

/** Calls come in the order of the content, but several pieces may be under way at once. */
export interface Encoder {
  readonly pieceSize: number;
  /** Throws for what the format does not have. */
  check(compression: CompressionOptions): void;
  /** Starts a member, or starts it again if it has no content yet. Throws for a header that it cannot store. */
  open(header: HeaderOptions, compression: CompressionOptions): Uint8Array;
  encode(piece: Piece): Promise<Uint8Array>;
  /** What follows the last member. */
  close(): Uint8Array;
}

/** For a format whose header has no fields to choose. Gives no bytes. */
export function refuseHeader(
  format: string,
  { name, comment, mtime, os, text, extra, headerCrc }: HeaderOptions,
): Uint8Array {
  const fields = {
    name,
    comment,
    time: mtime,
    OS: os,
    'text flag': text,
    'extra field': extra,
    'header CRC': headerCrc,
  };
  const given = Object.entries(fields).find(([, value]) => Boolean(value));
  if (given) throw misuse(`${format} cannot store a member's ${given[0]}`);
  return noBytes;
}
