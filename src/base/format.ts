/** What a run of bytes is, judged by its content and never by its name. */
export type Format =
  | 'gzip'
  | 'zlib'
  | 'deflate'
  | 'zstd'
  | 'zip'
  | 'tar'
  | 'bzip2'
  | 'xz'
  | '7z'
  | 'compress'
  | 'lz4'
  | 'lzma'
  | 'lzip'
  | 'rar'
  | 'ar'
  | 'cpio'
  | 'rpm'
  | 'parquet'
  | 'html'
  | 'text'
  | 'unknown';

/** Formats that are a run of members, whose contents join. */
export function isMemberFormat(format: Format): boolean {
  return format === 'gzip' || format === 'zlib' || format === 'deflate' || format === 'zstd';
}

/** Formats that are a set of named entries. */
export function isArchiveFormat(format: Format): format is 'zip' | 'tar' {
  return format === 'zip' || format === 'tar';
}

export function isContainerFormat(format: Format): boolean {
  return isMemberFormat(format) || isArchiveFormat(format);
}

/** How deep archives inside archives are opened. */
export const maxDepth = 8;

/** How many layers of compression are taken off one content. */
export const maxLayers = 64;
