import { address } from './address';
import { tar, zip } from './archives';
import { gzipDamage, gzipHeader, gzipResync } from './gzip';
import { indexFile } from './index-file';
import { inflate } from './inflate';
import { archiveTargets } from './other-archives';
import { streamTargets } from './streams';
import type { Target } from './target';
import { zlib } from './zlib';
import { zstd, zstdWindow } from './zstd';

export const targets: Record<string, Target<unknown>> = {
  'gzip-header': gzipHeader,
  'gzip-damage': gzipDamage,
  'gzip-resync': gzipResync,
  inflate,
  zlib,
  zstd,
  'zstd-window': zstdWindow,
  index: indexFile,
  address,
  tar,
  zip,
  ...streamTargets,
  ...archiveTargets,
};
