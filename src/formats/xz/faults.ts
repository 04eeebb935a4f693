/** The messages for faults that only xz has. */
import { grouped } from '../../base/display';
import { type Fault, leading } from '../../core/decode/faults';
import type { BlockEnd } from './block-reader';
import { checkName } from './stream';

export function checkMismatch(
  label: string,
  { checkType, blockCount }: { checkType: number; blockCount: number },
  offset: number,
  { stored, computed }: NonNullable<BlockEnd['mismatch']>,
): Fault {
  // A CRC is stored with its lowest byte first.
  const show = (bytes: Uint8Array): string =>
    (bytes.length > 8 ? Buffer.from(bytes) : Buffer.from(bytes).reverse()).toString('hex');
  const message = `${checkName(checkType)} mismatch in block ${grouped(blockCount)} of ${label}: stored ${show(stored)}, computed ${show(computed)}`;
  return { kind: 'crc-mismatch', offset, length: stored.length, message };
}

export function unknownCheck(label: string, offset: number, checkType: number): Fault {
  const message = `${leading(label)} has checks of an unknown type (${checkType}), so its content was not checked`;
  return { kind: 'not-checked', offset, length: 0, message };
}
