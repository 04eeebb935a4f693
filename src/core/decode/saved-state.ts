/** Packs a decoder's state into the `history` of a restart point: some plain data, and then any bytes. */
import { asBuffer } from '../../base/bytes/byte-source';

export function packState(fields: unknown, parts: Uint8Array[] = []): Uint8Array {
  return Buffer.concat([Buffer.from(`${JSON.stringify(fields)}\n`), ...parts]);
}

export function unpackState(history: Uint8Array): { fields: unknown; bytes: Uint8Array } {
  const end = history.indexOf(0x0a);
  return { fields: JSON.parse(asBuffer(history).toString('utf8', 0, end)), bytes: history.subarray(end + 1) };
}
