/** What a run of bytes is, judged by its content and never by its name. */
export type Format =
  | 'gzip'
  | 'zlib'
  | 'deflate'
  | 'zstd'
  | 'zip'
  | 'tar'
  /** The files of a rotated log, read as one. */
  | 'rotated'
  | 'bzip2'
  | 'xz'
  | '7z'
  | 'compress'
  | 'lz4'
  | 'lzma'
  | 'brotli'
  | 'lzip'
  | 'rar'
  | 'ar'
  | 'cpio'
  | 'rpm'
  | 'parquet'
  | 'html'
  | 'text'
  | 'unknown';

/** A `foreign` format is recognised but cannot be opened. `unknown` is any other binary data. */
export type FormatKind = 'stream' | 'archive' | 'text' | 'foreign' | 'unknown';

/** Whether a file of this kind can be opened. */
export function isContainerKind(kind: FormatKind | undefined): boolean {
  return kind === 'stream' || kind === 'archive';
}

/** What `createWriter` writes. `deflate` is raw deflate. */
export type WriterFormat = 'gzip' | 'bgzf' | 'zlib' | 'deflate' | 'zstd';

/** The result of detecting the format of some bytes. */
export interface Identity {
  format: Format;
  /** Words for a file that gzlens cannot open, such as "a RAR archive". */
  description?: string;
  /** Whether such a file is packed or encrypted, so that a search of its bytes would miss what it holds. */
  hidesContent?: boolean;
}

/** How deep archives inside archives are opened. */
export const maxDepth = 8;

/** How many layers of compression are taken off one content. */
export const maxLayers = 64;
