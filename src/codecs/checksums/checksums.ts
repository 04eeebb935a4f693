import { bytesOf } from '../../base/bytes/byte-source';
import { checkInteger } from '../../base/errors';
import { updateAdler } from './adler32';
import { updateCrc } from './byte-sums';

/** The CRC-32 of gzip and zip. Text counts as UTF-8. Give the last result as `value` to go on from it. */
export function crc32(data: Uint8Array | string, value = 0): number {
  checkInteger('running value', value, 0, 0xffffffff);
  return updateCrc(bytesOf(data), value);
}

/** The Adler-32 of zlib. Text counts as UTF-8. Give the last result as `value` to go on from it. */
export function adler32(data: Uint8Array | string, value = 1): number {
  checkInteger('running value', value, 0, 0xffffffff);
  return updateAdler(bytesOf(data), value);
}
