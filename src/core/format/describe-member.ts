/** A member's header and trailer, worded for people. */
import { counted, grouped, hex } from '../../base/display';
import type { Header } from '../../base/header';
import type { MemberFacts } from '../decode/step';
import type { StreamFormat } from './definition';
import { comparison, type Field, type FieldRow, toFields } from './fields';

/** The computed checksum in hex. Null if the member stores no checksum, since none is computed then. */
export function checksumText(
  { checksum }: StreamFormat,
  facts: MemberFacts,
  header: Header | null,
): string | null {
  return header && checksum.isStored?.(header) === false ? null : hex(facts.checksum);
}

export function isSkippable(format: StreamFormat, header: Header | null): boolean {
  return header !== null && format.isSkippable?.(header) === true;
}

export function describeMember(format: StreamFormat, facts: MemberFacts, header: Header | null): Field[] {
  const { trailer, size, checksum } = facts;
  const sizeCheck = format.storesSize ? comparison(trailer?.size ?? undefined, size % 2 ** 32, grouped) : '';
  const sum = checksumText(format, facts, header);
  const ofBlocks = header && format.checksum.ofBlocks?.(header);
  const none = ofBlocks ? null : 'none stored';
  const content: FieldRow[] = [
    ['Size', counted(size, 'byte') + sizeCheck],
    [
      'Block checks',
      ofBlocks ? `${ofBlocks} (${facts.status === 'ok' ? 'all match' : 'see the problems'})` : null,
    ],
    [format.checksum.name, sum === null ? none : sum + comparison(trailer?.checksum, checksum, hex)],
  ];
  return toFields([
    ...(header ? format.describe(header) : [['Header', 'cannot be read'] satisfies FieldRow]),
    ['Offset', grouped(facts.offset)],
    ['Compressed', counted(facts.compressedSize, 'byte')],
    ...(isSkippable(format, header) ? [] : content),
  ]);
}
