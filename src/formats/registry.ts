/** Every format that is read. Where two pass the same test of recognition, the earlier one wins. */
import type { FormatDefinition } from '../core/format/definition';
import { gzip } from './gzip/format';
import { tar } from './tar/format';
import { zip } from './zip/format';
import { rawDeflate, zlib } from './zlib/format';
import { zstd } from './zstd/format';

// prettier-ignore
export const formats: FormatDefinition[] = [
  gzip,
  zlib,
  rawDeflate,
  zstd,
  zip,
  tar,
];

/** What an empty file is taken for, and what is written when nothing names another format. */
export const defaultFormat = gzip;
/** What the option `raw` reads. */
export const rawFormat = rawDeflate;
