/**
 * The layout of a seek index in the cache:
 *
 *     "gzlensix"   format version   CRC-32 of all that follows   size of the JSON   JSON   windows   member rows
 *
 * The three numbers are 32 bits, little-endian. The JSON has only the length of each history (window). An
 * entry of any other version is rebuilt, so raise the version when the layout changes, or what a pass finds
 * in some file. Some histories are copies of a kernel's memory, so the JSON has the CRC-32 of those kernels'
 * code, and an entry from other kernels is rebuilt too.
 */
import { updateCrc } from '../../codecs/checksums/byte-sums';
import { type KernelName, lazy } from '../../platform/lazy/load';
import { splitIntoPages } from '../decode/member-table';
import { isCoherent } from './coherence';
import type { Fingerprint } from './fingerprint';
import type { Snapshot } from './seek-index';

const magic = 'gzlensix';
const formatVersion = 6;
const field = { version: 8, crc: 12, jsonSize: 16, json: 20 };

/** The kernels whose memory a decoder saves in a restart point. */
const savedKernels: KernelName[] = ['lz4-kernel', 'lzma-kernel', 'zstd-kernel'];

export interface Entry {
  fingerprint: Fingerprint;
  snapshot: Snapshot;
}

/** Returns the parts of the file in order. They are not joined, since the member rows may be large. */
export function encodeEntry({ fingerprint, snapshot }: Entry): Uint8Array[] {
  const histories: Uint8Array[] = [];
  const json = Buffer.from(
    JSON.stringify(
      { kernels: kernelsCrc(), fingerprint, snapshot: { ...snapshot, members: [] } },
      function (this: object, key, value: unknown) {
        if (key !== 'history') return value;
        const { history } = this as { history: Uint8Array };
        histories.push(history);
        return history.length;
      },
    ),
  );
  const head = Buffer.alloc(field.json);
  head.write(magic);
  head.writeUInt32LE(formatVersion, field.version);
  head.writeUInt32LE(json.length, field.jsonSize);
  const body = [json, Buffer.concat(histories), ...snapshot.members];
  const crc = [head.subarray(field.jsonSize), ...body].reduce((sum, part) => updateCrc(part, sum), 0);
  head.writeUInt32LE(crc, field.crc);
  return [head, ...body];
}

/** Returns undefined unless the entry is whole, coherent, and of this version and kernels. A malformed one may throw. */
export function decodeEntry(bytes: Buffer): Entry | undefined {
  if (
    bytes.length < field.json ||
    bytes.toString('latin1', 0, magic.length) !== magic ||
    bytes.readUInt32LE(field.version) !== formatVersion ||
    bytes.readUInt32LE(field.crc) !== updateCrc(bytes.subarray(field.jsonSize), 0)
  ) {
    return undefined;
  }
  let position = field.json + bytes.readUInt32LE(field.jsonSize);
  const { kernels, ...entry } = JSON.parse(
    bytes.toString('utf8', field.json, position),
    (key, value: unknown) =>
      key === 'history' ? bytes.subarray(position, (position += value as number)) : value,
  ) as Entry & { kernels: number };
  if (kernels !== kernelsCrc()) return undefined;
  entry.snapshot.members = splitIntoPages(bytes.subarray(position));
  const { snapshot, fingerprint } = entry;
  return isCoherent(snapshot) && snapshot.tail.packed.compressedOffset <= fingerprint.size
    ? entry
    : undefined;
}

function kernelsCrc(): number {
  return savedKernels.reduce((sum, name) => updateCrc(Buffer.from(lazy(name).base64, 'base64'), sum), 0);
}
