/**
 * Reads how a 7z's data is laid out. A block, which the format calls a folder, is the contents of one file or of many,
 * joined and passed through some coders. What is stored of it is one packed stream, or for BCJ2 four.
 */
import { checkEntryCount } from '../../base/entry';
import { BadHeader, type HeaderReader, id } from './header-reader';

/** The offsets of packed streams count from the end of the header at the file's start. */
export const startHeaderSize = 32;
/** 7-Zip's own limit, of coders and of their inputs. */
const maxCoders = 64;

export interface PackedStream {
  offset: number;
  size: number;
}

/** One step of decoding, with those that feed it. */
export interface Coder {
  /** In hex. */
  method: string;
  properties: Buffer;
  inputs: (Coder | PackedStream)[];
  /** That of its output. */
  size: number;
}

export interface Block {
  /** The coder that gives the content. */
  last: Coder;
  coders: Coder[];
  /** Where its packed streams lie, which follow each other. */
  packed: PackedStream;
  /** The sizes and the CRCs of the contents in it. */
  contents: { size: number; crc: number | undefined }[];
}

export function readBlocks(reader: HeaderReader): Block[] {
  const streams = reader.has(id.packInfo) ? readPackedStreams(reader) : [];
  const blocks = reader.has(id.blockInfo) ? readBlockInfo(reader, streams.values()) : [];
  if (reader.has(id.contentInfo)) readContents(reader, blocks);
  reader.expect(id.end);
  return blocks;
}

function readPackedStreams(reader: HeaderReader): PackedStream[] {
  let end = startHeaderSize + reader.number();
  const length = reader.count();
  checkEntryCount(length);
  reader.expect(id.size);
  const streams = Array.from({ length }, () => {
    const size = reader.number();
    return { offset: (end += size) - size, size };
  });
  if (reader.has(id.crc)) reader.crcs(length);
  reader.expect(id.end);
  return streams;
}

function readBlockInfo(reader: HeaderReader, streams: Iterator<PackedStream, undefined>): Block[] {
  reader.expect(id.blocks);
  const length = reader.count();
  checkEntryCount(length);
  reader.expectInline();
  const blocks = Array.from({ length }, () => readCoders(reader, streams));
  reader.expect(id.outputSizes);
  for (const { coders } of blocks) for (const coder of coders) coder.size = reader.number();
  const crcs = reader.has(id.crc) ? reader.crcs(length) : [];
  reader.expect(id.end);
  return blocks.map((block, index) => ({
    ...block,
    contents: [{ size: block.last.size, crc: crcs.at(index) }],
  }));
}

/** The inputs of a block's coders are numbered through. Each is bound to another coder, or else to a packed stream. */
function readCoders(
  reader: HeaderReader,
  streams: Iterator<PackedStream, undefined>,
): Omit<Block, 'contents'> {
  const inputs: { owner: Coder; index: number }[] = [];
  const coders = Array.from({ length: reader.count(maxCoders) }, () => {
    const flags = reader.byte();
    const method = reader.take(flags & 15).toString('hex');
    const inputCount = flags & 0x10 ? reader.count(maxCoders) : 1;
    if (flags & 0xc0 || (flags & 0x10 && reader.number() !== 1))
      throw new BadHeader('a coder is of an unknown kind');
    const owner: Coder = {
      method,
      properties: reader.take(flags & 0x20 ? reader.number() : 0),
      inputs: [],
      size: 0,
    };
    for (let index = 0; index < inputCount; index++) inputs.push({ owner, index });
    return owner;
  });

  // Each input and each output is used once. So the coders that feed the last one form a tree.
  const [openInputs, openOutputs] = [new Set(inputs.keys()), new Set(coders.keys())];
  const bind = (input: number, from: Coder | PackedStream | undefined): void => {
    if (!from || !openInputs.delete(input)) throw new BadHeader('the coders of a block do not fit together');
    inputs[input].owner.inputs[inputs[input].index] = from;
  };
  while (openOutputs.size > 1) {
    const [input, output] = [reader.number(), reader.number()];
    bind(input, openOutputs.delete(output) ? coders[output] : undefined);
  }
  const order = openInputs.size === 1 ? [...openInputs] : [...openInputs].map(() => reader.number());
  const packed = order.map((input) => {
    const stream = streams.next().value;
    bind(input, stream);
    return stream as PackedStream;
  });
  if (packed.length === 0) throw new BadHeader('a block has no data');
  const size = packed.reduce((sum, stream) => sum + stream.size, 0);
  return { last: coders[[...openOutputs][0]], coders, packed: { offset: packed[0].offset, size } };
}

/** Cuts each block into its contents. The last one's size is what is left, and a sole one may have the block's CRC. */
function readContents(reader: HeaderReader, blocks: Block[]): void {
  const hasCounts = reader.has(id.contentCounts);
  const counts = blocks.map(() => (hasCounts ? reader.count() : 1));
  checkEntryCount(counts.reduce((sum, count) => sum + count, 0));
  const hasSizes = reader.has(id.size);
  blocks.forEach((block, index) => {
    const length = counts[index];
    if (length === 1) return;
    let left = block.last.size;
    block.contents = Array.from({ length }, (_, at) => {
      const size = at + 1 < length && hasSizes ? reader.number() : left;
      if ((left -= size) < 0 || !hasSizes) throw new BadHeader('the sizes in a block do not add up');
      return { size, crc: undefined };
    });
  });
  const unchecked = blocks.flatMap(({ contents }) => contents).filter(({ crc }) => crc === undefined);
  if (reader.has(id.crc)) reader.crcs(unchecked.length).forEach((crc, index) => (unchecked[index].crc = crc));
  reader.expect(id.end);
}
