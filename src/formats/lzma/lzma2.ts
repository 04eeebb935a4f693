/** Reads LZMA2, which cuts LZMA data into chunks with stated sizes, and stores those that do not shrink. */
import { propertiesOf, rangeStartSize } from '../../codecs/lzma/kernel';
import { loadMore, type Steps } from '../../core/decode/step';
import { type Body, type Failure, findHole, maxSavedSize } from './body';

/** The most that the two properties of literals add up to. */
export const lzma2LiteralBits = 4;
export const maxChunkHeaderSize = 6;
/** How many bytes `findForeign` needs to recognise what it looks for. */
const foreignSize = 12;

export interface Chunk {
  headerSize: number;
  dataSize: number;
  contentSize: number;
  isStored: boolean;
  /** Each level includes those below it: 1 resets the state, 2 brings new properties, and 3 empties the dictionary. */
  reset: number;
}

/** What the next chunks must do before they can be decoded. */
export interface Needs {
  dictionary: boolean;
  properties: boolean;
}

/** Gives undefined for a byte that stands for no size. */
export function dictionarySizeOf(byte: number): number | undefined {
  if (byte > 40) return undefined;
  return byte === 40 ? 0xffffffff : (2 + (byte & 1)) * 2 ** (11 + (byte >> 1));
}

/** @param bytes Those from the chunk's first byte on. */
export function parseChunk(bytes: Buffer): Chunk | 'end' | 'invalid' | 'incomplete' {
  if (bytes.length === 0) return 'incomplete';
  const [control] = bytes;
  if (control === 0) return 'end';
  if (control > 2 && control < 0x80) return 'invalid';
  const isStored = control <= 2;
  const reset = isStored ? 3 * (2 - control) : (control >> 5) & 3;
  const headerSize = isStored ? 3 : reset >= 2 ? 6 : 5;
  if (bytes.length < headerSize) return 'incomplete';
  const contentSize = (isStored ? 0 : (control & 0x1f) << 16) + bytes.readUInt16BE(1) + 1;
  return {
    headerSize,
    dataSize: isStored ? contentSize : bytes.readUInt16BE(3) + 1,
    contentSize,
    isStored,
    reset,
  };
}

/**
 * Reads chunks up to and with the byte that ends them.
 * @param findForeign Gives the index of anything in compressed bytes which shows that other data has taken their place.
 */
export function* readLzma2(
  body: Body,
  needs: Needs = { dictionary: true, properties: true },
  findForeign?: (bytes: Buffer) => number,
): Steps<Failure | undefined> {
  const { window, kernel } = body;
  const bytesFrom = (offset: number, size: number): Buffer =>
    window.bytes.subarray(offset - window.start, offset - window.start + size);
  const foreignIn = (offset: number, size: number): number =>
    findForeign?.(bytesFrom(offset, size + foreignSize - 1)) ?? -1;
  for (;;) {
    const offset = body.position;
    const corrupt = (cause: string): Failure => ({ offset, cause });
    while (!window.reaches(offset + maxChunkHeaderSize + foreignSize)) yield loadMore(window, offset);
    const chunk = parseChunk(bytesFrom(offset, maxChunkHeaderSize));
    if (chunk === 'incomplete') return { offset: window.end };
    if (chunk === 'invalid') return corrupt('invalid chunk type');
    if (chunk === 'end') {
      body.position++;
      return undefined;
    }
    const inHeader = foreignIn(offset, chunk.headerSize);
    if (inHeader >= 0) return { offset: offset + inHeader };

    const { headerSize, dataSize, isStored, reset } = chunk;
    if (reset < 3 && needs.dictionary) return corrupt('the first chunk does not start a dictionary');
    if (reset === 3) kernel.resetDictionary();
    const edge =
      !needs.dictionary &&
      kernel.filled <= maxSavedSize &&
      body.edge(() => ({ fields: needs, parts: kernel.save() }));
    if (edge) yield edge;
    if (!isStored && reset < 2 && needs.properties) return corrupt('a chunk lacks its properties');
    const start = offset + headerSize;
    while (!window.reaches(start + dataSize + foreignSize)) yield loadMore(window, offset);
    const data = bytesFrom(start, dataSize);
    if (isStored) {
      kernel.store(data);
      body.position = start + data.length;
      yield body.content(kernel.output);
    } else {
      const properties = reset >= 2 ? propertiesOf(window.bytes[start - 1 - window.start]) : undefined;
      if (reset >= 2 && (!properties || properties[0] + properties[1] > lzma2LiteralBits))
        return corrupt('invalid properties');
      if (reset >= 1) kernel.resetState(properties);
      body.position = start;
      const foreign = foreignIn(start, dataSize);
      const failure = yield* readCompressed(body, chunk, data, foreign);
      if (failure) return foreign < 0 ? { ...failure, nextChunk: start + dataSize } : failure;
    }
    needs = { dictionary: false, properties: isStored && (needs.properties || reset === 3) };
  }
}

/** @param data As much of the chunk's data as the file has. */
function* readCompressed(
  body: Body,
  chunk: Chunk,
  data: Buffer,
  foreign: number,
): Steps<Failure | undefined> {
  const { kernel, position: start } = body;
  const own = foreign < 0 ? data : data.subarray(0, foreign);
  const zeros = findHole(own);
  const input = zeros < 0 ? own : own.subarray(0, zeros);
  const corrupt = (cause: string): Failure => ({ offset: Math.max(body.position - 1, start), cause });
  const ranOut = (): Failure =>
    input.length < chunk.dataSize
      ? { offset: start + input.length, isHole: zeros >= 0 }
      : corrupt('a chunk is too short');

  if (input.length < rangeStartSize) return ranOut();
  if (!kernel.startRange(input)) return corrupt('no LZMA data starts like this');
  body.position += rangeStartSize;
  for (let room = chunk.contentSize; room > 0;) {
    const stop = kernel.decode(input.subarray(body.position - start), true, room);
    body.position = Math.min(body.position + kernel.consumed, start + input.length);
    room -= kernel.output.length;
    yield body.content(kernel.output);
    if (stop === 'cut') return ranOut();
    if (stop !== 'paused') return corrupt(stop === 'end' ? 'a chunk has an end marker' : stop);
  }
  if (kernel.needsByte) return ranOut();
  return kernel.isFinished && body.position === start + chunk.dataSize
    ? undefined
    : corrupt('a chunk ends badly');
}
