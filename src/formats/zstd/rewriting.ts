/** Compresses a zstd frame again, with its old dictionary, and with a checksum if it had one. */
import { asBuffer, readBytes } from '../../base/bytes/byte-source';
import { type Feed, sourceFeed } from '../../base/bytes/feed';
import { ZstdEncoder } from '../../codecs/zstd/encoder';
import { type DataFrame, dictionaryIdOf } from '../../codecs/zstd/frame';
import { fileStart } from '../../core/decode/step';
import type { MemberFile } from '../../core/read/member-file';
import type { Rewriting } from '../../core/write/rewriting';
import { ZstdDecoder } from './decoder';
import { readWarcDictionary } from './warc-dictionary';

/** The last four bytes of a file in zstd's seekable format. */
const seekTableMagic = Buffer.from('b1ea928f', 'hex');

/** pzstd puts a skippable frame before each frame: these bytes, and then that frame's size. */
const sizeFrameStart = Buffer.from('502a4d1804000000', 'hex');
const sizeFrameSize = sizeFrameStart.length + 4;

export const zstdRewriting: Rewriting = {
  async refuseFile({ source }) {
    const end = await readBytes(source, source.size - seekTableMagic.length, seekTableMagic.length);
    return end.equals(seekTableMagic) ? 'it ends with a seek table, which would go stale' : undefined;
  },
  async refuseMember({ file, facts: { offset, compressedSize } }) {
    if (offset < sizeFrameSize) return undefined;
    const before = await readBytes(file.source, offset - sizeFrameSize, sizeFrameSize);
    return before.indexOf(sizeFrameStart) === 0 &&
      before.readUInt32LE(sizeFrameStart.length) === compressedSize
      ? 'pzstd has stored the size of each frame, which would go stale'
      : undefined;
  },
  async rewrite({ file, header }, content) {
    const { checksum, dictionaryId } = header.zstd as DataFrame;
    // A frame that names no dictionary gets none, and can then be read both with and without one.
    const dictionary = dictionaryId === null ? undefined : await dictionaryNamed(dictionaryId, file);
    return new ZstdEncoder({ checksum, dictionary }).encode({ content, ending: 'last', compression: {} });
  },
};

/** The one that the user chose, or else the one that the file carries. */
async function dictionaryNamed(id: number, { source, stream }: MemberFile): Promise<Uint8Array | undefined> {
  const { dictionary } = stream.options;
  if (dictionary && dictionaryIdOf(asBuffer(dictionary)) === id) return dictionary;
  const decode = (feed: Feed): ZstdDecoder =>
    new ZstdDecoder({ feed, start: fileStart, wantsBlock: () => false, options: {} });
  const steps = readWarcDictionary(sourceFeed(source), decode);
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    if (step.value.type === 'wait') await step.value.until();
  }
}
