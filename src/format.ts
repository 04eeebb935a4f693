/** What a run of bytes is, judged by its content and never by its name. */
export type Format =
  'gzip' | 'zlib' | 'zstd' | 'zip' | 'tar' | 'bzip2' | 'xz' | '7z' | 'compress' | 'html' | 'text' | 'unknown';
