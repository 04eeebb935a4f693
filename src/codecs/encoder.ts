/** The interface that a format implements so that it can be written. */
import { noBytes } from '../base/bytes/byte-source';
import { misuse } from '../base/errors';
import type { HeaderOptions } from '../base/header';
import type { CompressionOptions } from '../base/options';

export interface Piece {
  /** The caller keeps these bytes unchanged until the piece is encoded. */
  content: Uint8Array;
  /**
   * - `more`: more content follows, and nothing has to be flushed;
   * - `sync`: all content so far must decode from the bytes so far;
   * - `full`: as `sync`, and what follows must decode without what came before;
   * - `last`: the member ends.
   */
  ending: 'more' | 'sync' | 'full' | 'last';
  compression: CompressionOptions;
}

export interface EncoderOptions {
  /** Content that matches may refer to in zlib, raw deflate and zstd. A reader then needs it too. */
  dictionary?: Uint8Array;
  /** Whether each zstd frame ends with a checksum. By default it does. */
  checksum?: boolean;
}

/** Calls come in the order of the content, but several pieces may be under way at once. */
export interface Encoder {
  readonly pieceSize: number;
  /** Throws for an option or a value that the format does not support. */
  check(compression: CompressionOptions): void;
  /** Starts a member, or starts it again if it has no content yet. Throws for a header that it cannot store. */
  open(header: HeaderOptions, compression: CompressionOptions): Uint8Array;
  encode(piece: Piece): Promise<Uint8Array>;
  /** Returns the bytes that follow the last member. */
  close(): Uint8Array;
}

/** Throws if any header field is set, for a format that stores none. Returns no bytes. */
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
