/** Node's zlib. The asynchronous calls run on Node's own threads. */
import { promisify } from 'node:util';
import * as zlib from 'node:zlib';

export { constants as zlibConstants, crc32 as zlibCrc32, deflateRawSync, inflateRawSync } from 'node:zlib';

export type { ZlibOptions } from 'node:zlib';

export const deflate = promisify(zlib.deflate);
export const deflateRaw = promisify(zlib.deflateRaw);
export const inflate = promisify(zlib.inflate);
