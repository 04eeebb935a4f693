/** Libraries that few runs need. Each is a bundle of its own, so that the other runs do not even parse it. */
import type * as csv from './csv';
import type * as highlight from './highlight';
import type * as iconv from './iconv';
import type * as json from './json';
import type * as regexpp from './regexpp';
import type * as zstd from './zstd';

interface Libraries {
  csv: typeof csv;
  deflate64: { base64: string };
  zstd: typeof zstd;
  'zstd-kernel': { base64: string };
  highlight: typeof highlight;
  iconv: typeof iconv;
  json: typeof json;
  regexpp: typeof regexpp;
}

const load = require as (id: string) => unknown;

export function lazy<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  return load(`#dist/lazy/${name}.js`) as Libraries[Name];
}
