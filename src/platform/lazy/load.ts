/** Libraries that few runs need. Each is a bundle of its own, so that the other runs do not even parse it. */
import { builtFile } from '../built-file';
import type * as csv from './csv';
import type * as highlight from './highlight';
import type * as iconv from './iconv';
import type * as json from './json';
import type * as pako from './pako';
import type * as regexpp from './regexpp';
import type * as zstd from './zstd';

export type KernelName = `${'bzip2' | 'deflate-guess' | 'lz4' | 'lzma' | 'lzw' | 'zstd'}-kernel`;

interface Libraries extends Record<KernelName, { base64: string }> {
  csv: typeof csv;
  deflate64: { base64: string };
  zstd: typeof zstd;
  highlight: typeof highlight;
  iconv: typeof iconv;
  json: typeof json;
  pako: typeof pako;
  regexpp: typeof regexpp;
}

const load = require as (id: string) => unknown;

export function lazy<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  return load(builtFile(`lazy/${name}.js`)) as Libraries[Name];
}
