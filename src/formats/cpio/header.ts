/** The three kinds of cpio header: newc, with or without a checksum; odc; and the old binary one, in either byte order. */

export const maxHeaderSize = 110;
export const maxNameSize = 64 * 1024;

export interface CpioHeader {
  kind: 'newc' | 'odc' | 'binary';
  headerSize: number;
  /** The name, with its NUL, and the data are each padded to a multiple of this. */
  alignment: number;
  /** It is the same for the names of one file. */
  identity: string;
  mode: number;
  linkCount: number;
  mtime: number;
  nameSize: number;
  size: number;
  /** The sum of the data's bytes, if one is stored. */
  sum?: number;
}

/** Gives undefined unless the bytes start with a whole header. */
export function parseHeader(bytes: Buffer): CpioHeader | undefined {
  const text = bytes.toString('latin1', 0, maxHeaderSize);
  const header = parseNewc(text) ?? parseOdc(text) ?? parseBinary(bytes);
  return header && header.nameSize > 1 && header.nameSize <= maxNameSize ? header : undefined;
}

function parseNewc(text: string): CpioHeader | undefined {
  if (!/^07070[12][\da-f]{104}/i.test(text)) return undefined;
  const field = (index: number): number => parseInt(text.slice(6 + 8 * index, 14 + 8 * index), 16);
  const [mode, linkCount, mtime, size, nameSize] = [1, 4, 5, 6, 11].map(field);
  const sum = text[5] === '2' ? field(12) : undefined;
  return {
    kind: 'newc',
    headerSize: 110,
    alignment: 4,
    identity: [0, 7, 8].map(field).join(),
    mode,
    linkCount,
    mtime,
    nameSize,
    size,
    sum,
  };
}

function parseOdc(text: string): CpioHeader | undefined {
  if (!/^070707[0-7]{70}/.test(text)) return undefined;
  const field = (start: number, length: number): number => parseInt(text.slice(start, start + length), 8);
  const sizes = { nameSize: field(59, 6), size: field(65, 11) };
  return {
    kind: 'odc',
    headerSize: 76,
    alignment: 1,
    identity: text.slice(6, 18),
    mode: field(18, 6),
    linkCount: field(36, 6),
    mtime: field(48, 11),
    ...sizes,
  };
}

function parseBinary(bytes: Buffer): CpioHeader | undefined {
  const word = (index: number): number =>
    bytes[0] === 0xc7 ? bytes.readUInt16LE(2 * index) : bytes.readUInt16BE(2 * index);
  if (bytes.length < 26 || word(0) !== 0o070707) return undefined;
  // A long number has its high word first, in either byte order.
  const long = (index: number): number => word(index) * 65536 + word(index + 1);
  const sizes = { nameSize: word(10), size: long(11) };
  return {
    kind: 'binary',
    headerSize: 26,
    alignment: 2,
    identity: [word(1), word(2)].join(),
    mode: word(3),
    linkCount: word(6),
    mtime: long(8),
    ...sizes,
  };
}

/** The binary kind has a signature of two bytes, so the name after it must be one too. */
export function startsCpio(bytes: Buffer): boolean {
  const header = parseHeader(bytes);
  if (header?.kind !== 'binary') return header !== undefined;
  const name = bytes.subarray(header.headerSize, header.headerSize + header.nameSize);
  return name.findIndex((byte) => byte < 0x20) === header.nameSize - 1 && name.at(-1) === 0;
}
