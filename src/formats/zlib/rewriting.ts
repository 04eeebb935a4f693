/** Compresses a zlib stream again, with its old window, level and dictionary. */
import type { ZlibHeader } from '../../base/header';
import type { Rewriting } from '../../core/write/rewriting';
import { ZlibEncoder } from './encoder';

/** A level for each of the header's four hints. */
const levels = [1, 5, 6, 9];

/** zlib reads a window of 256 bytes, but writes none that small. */
const minWindowBits = 9;

export const zlibRewriting: Rewriting = {
  async rewrite({ file, header }, content) {
    const { windowSize, levelHint, dictionaryId } = header.zlib as ZlibHeader;
    const compression = {
      level: levels[levelHint],
      windowBits: Math.max(Math.log2(windowSize), minWindowBits),
    };
    const encoder = new ZlibEncoder(dictionaryId === null ? {} : file.stream.options);
    const start = encoder.open({}, compression);
    return Buffer.concat([start, await encoder.encode({ content, ending: 'last', compression })]);
  },
};
