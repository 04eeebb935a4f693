/** Every format that is read. Where two pass the same test of recognition, the earlier one wins. */
import type { InputHints } from '../base/options';
import type { FormatDefinition } from '../core/format/definition';
import { sevenZip } from './7z/format';
import { ar } from './ar/format';
import { brotli } from './brotli/format';
import { bzip2 } from './bzip2/format';
import { compress } from './compress/format';
import { cpio } from './cpio/format';
import { gzip } from './gzip/format';
import { lz4 } from './lz4/format';
import { lzma } from './lzma/format';
import { tar } from './tar/format';
import { xz } from './xz/format';
import { zip } from './zip/format';
import { rawDeflate, zlib } from './zlib/format';
import { zstd } from './zstd/format';

// prettier-ignore
export const formats: FormatDefinition[] = [
  gzip,
  zlib,
  rawDeflate,
  zstd,
  xz,
  lzma,
  bzip2,
  lz4,
  brotli,
  compress,
  zip,
  sevenZip,
  tar,
  ar,
  cpio,
];

/** What an empty file is taken for, and what is written when nothing names another format. */
export const defaultFormat = gzip;

/** The format with no signature that the options ask for, if any. */
export function requestedFormat(options: InputHints): FormatDefinition | undefined {
  return options.raw ? rawDeflate : options.brotli ? brotli : undefined;
}
