/**
 * Encodes the header of an entry in the pax format (POSIX.1-2008, "pax Interchange Format"). That is a ustar header,
 * with an extended header in front of it for each value that ustar has no room for.
 */
import { isAscii, isUtf8 } from '../../../platform/buffer';
import { bytesOfName } from '../../../platform/files/raw-names';
import { blockSize, padded } from '../header';

const typeFlags = { file: '0', hardlink: '1', symlink: '2', directory: '5', fifo: '6', extended: 'x' };

export interface NewHeader {
  path: string;
  type: keyof typeof typeFlags;
  size: number;
  mode: number;
  uid: number;
  gid: number;
  /** Nanoseconds since 1970. */
  mtimeNs: bigint;
  linkTarget?: string;
}

export const nanosecondsPerSecond = 1_000_000_000n;

const nameSize = 100;
const prefixSize = 155;
const noBytes = Buffer.alloc(0);
const zeros = Buffer.alloc(blockSize);
const magic = Buffer.from('ustar\x0000');
const space = 0x20;

/** The offset and the count of octal digits of each number in a ustar header. A NUL follows the digits. */
const numberFields = {
  mode: [100, 7],
  uid: [108, 7],
  gid: [116, 7],
  size: [124, 11],
  mtime: [136, 11],
  checksum: [148, 6],
  deviceMajor: [329, 7],
  deviceMinor: [337, 7],
} as const;

type NumberField = keyof typeof numberFields;
type PaxRecord = [key: string, value: Buffer];

/** Returns whole blocks: the extended header if one is needed, and then the ustar header. */
export function encodeHeader(header: NewHeader): Buffer {
  const path = bytesOfName(header.type === 'directory' ? `${header.path}/` : header.path);
  const link = bytesOfName(header.linkTarget ?? '');
  const block = ustarBlock(header, path, link);
  const records = [...nameRecords(path, link), ...numberRecords(header)];
  if (records.length === 0) return block;
  const data = Buffer.concat(records.map(encodeRecord));
  // A reader that knows only ustar extracts the extended header as a file of this name.
  const name = Buffer.from('PaxHeader');
  const front = ustarBlock({ ...header, type: 'extended', size: data.length, mode: 0o644 }, name, noBytes);
  return Buffer.concat([front, data, paddingFor(data.length), block]);
}

/** The zeros that fill the last block of data of this size. */
export function paddingFor(size: number): Buffer {
  return zeros.subarray(0, padded(size) - size);
}

/** A name that is too long is cut, and a number that does not fit is 0. The extended header overrides both. */
function ustarBlock(header: NewHeader, path: Buffer, link: Buffer): Buffer {
  const block = Buffer.allocUnsafe(blockSize).fill(0);
  const [prefix, name] = splitPath(path) ?? [noBytes, path];
  name.copy(block, 0, 0, nameSize);
  block[156] = typeFlags[header.type].charCodeAt(0);
  link.copy(block, 157, 0, nameSize);
  block.set(magic, 257);
  block.set(prefix, 345);
  putNumber(block, 'mode', header.mode);
  putNumber(block, 'uid', header.uid);
  putNumber(block, 'gid', header.gid);
  putNumber(block, 'size', header.size);
  putNumber(block, 'mtime', wholeSeconds(header.mtimeNs));
  putNumber(block, 'deviceMajor', 0);
  putNumber(block, 'deviceMinor', 0);
  // The checksum counts its own eight bytes as spaces, and the last of them stays one.
  let checksum = 8 * space;
  for (let at = 0; at < blockSize; at++) checksum += block[at];
  putNumber(block, 'checksum', checksum);
  block[155] = space;
  return block;
}

function putNumber(block: Buffer, field: NumberField, value: number): void {
  const [offset, digits] = numberFields[field];
  let rest = fits(field, value) ? value : 0;
  for (let at = offset + digits - 1; at >= offset; at--, rest = Math.floor(rest / 8))
    block[at] = 0x30 + (rest % 8);
}

/** Splits a path at a slash into ustar's two fields. Returns undefined if it does not fit them. */
function splitPath(path: Buffer): [prefix: Buffer, name: Buffer] | undefined {
  if (path.length <= nameSize) return [noBytes, path];
  const slash = path.indexOf('/', path.length - nameSize - 1);
  if (slash < 1 || slash > prefixSize || slash === path.length - 1) return undefined;
  return [path.subarray(0, slash), path.subarray(slash + 1)];
}

/**
 * A name outside ASCII gets a record, which tells readers that it is UTF-8. One that is not UTF-8 gets a record only if
 * it is too long, since that takes `hdrcharset`, of which GNU tar warns.
 */
function nameRecords(path: Buffer, link: Buffer): PaxRecord[] {
  const isUnicode = (name: Buffer): boolean => !isAscii(name) && isUtf8(name);
  const records: PaxRecord[] = [];
  if (!splitPath(path) || isUnicode(path)) records.push(['path', path]);
  if (link.length > nameSize || isUnicode(link)) records.push(['linkpath', link]);
  const isBinary = records.some(([, name]) => !isUtf8(name));
  return isBinary ? [['hdrcharset', Buffer.from('BINARY')], ...records] : records;
}

function numberRecords(header: NewHeader): PaxRecord[] {
  const records = (['size', 'uid', 'gid'] as const)
    .filter((field) => !fits(field, header[field]))
    .map((field): PaxRecord => [field, Buffer.from(String(header[field]))]);
  const seconds = wholeSeconds(header.mtimeNs);
  // A time before 1970 gets no fraction, since GNU tar subtracts that from the seconds and bsdtar adds it.
  const nanoseconds = seconds < 0 ? 0n : header.mtimeNs % nanosecondsPerSecond;
  const fraction = `.${String(nanoseconds).padStart(9, '0')}`.replace(/\.?0*$/, '');
  if (fraction || !fits('mtime', seconds)) records.push(['mtime', Buffer.from(`${seconds}${fraction}`)]);
  return records;
}

/** A record is "LENGTH key=value\n", and the length counts its own digits. */
function encodeRecord([key, value]: PaxRecord): Buffer {
  const rest = ` ${key}=\n`.length + value.length;
  const length = rest + String(rest + String(rest).length).length;
  return Buffer.concat([Buffer.from(`${length} ${key}=`), value, Buffer.from('\n')]);
}

function fits(field: NumberField, value: number): boolean {
  return value >= 0 && value < 8 ** numberFields[field][1];
}

/** Rounds down, also before 1970. */
function wholeSeconds(nanoseconds: bigint): number {
  return Number(nanoseconds / nanosecondsPerSecond) - (nanoseconds % nanosecondsPerSecond < 0n ? 1 : 0);
}
