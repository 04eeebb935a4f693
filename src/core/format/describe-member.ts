/** A member's header and trailer, worded for people. */
import { counted, formatSize, grouped, hex, utcTime } from '../../base/display';
import type { Format } from '../../base/format';
import type { Header, ZlibHeader, ZstdHeader } from '../../base/header';
import type { MemberFacts } from '../decode/step';

/** One line of a header or trailer. The value is stored text and may hold anything. */
export interface Field {
  label: string;
  value: string;
}

// RFC 1952, 2.3.1. Info-ZIP added 18 and 19, and zlib writes 19 on macOS.
// prettier-ignore
const systems: Partial<Record<number, string>> = {
  0: 'FAT (MS-DOS, Windows)', 1: 'Amiga', 2: 'VMS', 3: 'Unix', 4: 'VM/CMS', 5: 'Atari TOS', 6: 'HPFS (OS/2)',
  7: 'Macintosh', 8: 'Z-System', 9: 'CP/M', 10: 'TOPS-20 or Windows', 11: 'NTFS (Windows)', 12: 'QDOS',
  13: 'Acorn RISC OS', 18: 'OS/400', 19: 'macOS', 255: 'unknown',
};

const levelHints: Partial<Record<number, string>> = { 0: 'none', 2: 'best compression', 4: 'fastest' };

const maxTextLength = 2000;
const maxHexBytes = 32;
const maxSubfields = 16;

/** A row without a value is left out. */
export type Row = [label: string, value: string | null];

export function toFields(rows: Row[]): Field[] {
  return rows.flatMap(([label, value]) => (value === null ? [] : [{ label, value }]));
}

export function checksumName(format: Format): string {
  return format === 'zlib' ? 'Adler-32' : format === 'zstd' ? 'XXH64' : 'CRC-32';
}

/** Null for a zstd frame that stores none, since none is computed then. */
export function checksumText({ checksum }: MemberFacts, header: Header | null): string | null {
  return header?.zstd && (header.zstd.skippable || !header.zstd.checksum) ? null : hex(checksum);
}

export function describeMember(facts: MemberFacts, header: Header | null, format: Format = 'gzip'): Field[] {
  const { trailer, size, checksum } = facts;
  const zstd = header?.zstd;
  const sizeCheck = format === 'gzip' ? compare(trailer?.size ?? undefined, size % 2 ** 32, grouped) : '';
  const sum = checksumText(facts, header);
  const place: Row[] = [
    ['Offset', grouped(facts.offset)],
    ['Compressed', counted(facts.compressedSize, 'byte')],
  ];
  const content: Row[] = [
    ['Size', counted(size, 'byte') + sizeCheck],
    [checksumName(format), sum === null ? 'none stored' : sum + compare(trailer?.checksum, checksum, hex)],
  ];
  return toFields([...describeAny(header, format), ...place, ...(zstd?.skippable ? [] : content)]);
}

function describeAny(header: Header | null, format: Format): Row[] {
  if (!header) return [['Header', 'cannot be read']];
  if (header.zlib) return describeZlib(header.zlib);
  if (header.zstd) return describeZstd(header.zstd);
  return format === 'gzip' ? describeHeader(header) : [['Header', 'none']];
}

function describeZlib({ windowSize, levelHint, dictionaryId }: ZlibHeader): Row[] {
  return [
    ['Window', formatSize(windowSize)],
    ['Level hint', ['fastest', 'fast', 'default', 'best compression'][levelHint]],
    ['Dictionary', dictionaryId === null ? null : `id ${hex(dictionaryId)}`],
  ];
}

function describeZstd(frame: ZstdHeader): Row[] {
  if (frame.skippable) {
    return [
      ['Frame', `skippable, magic ${hex(frame.magic)}`],
      ['User data', counted(frame.size, 'byte')],
    ];
  }
  return [
    ['Frame', 'zstd'],
    ['Window', formatSize(frame.windowSize)],
    ['Stated size', frame.contentSize === null ? 'not stated' : counted(frame.contentSize, 'byte')],
    ['Dictionary', frame.dictionaryId === null ? null : `id ${frame.dictionaryId}`],
  ];
}

function describeHeader(header: Header): Row[] {
  const { headerCrc: crc, mtime, os, extraFlags } = header;
  const hex16 = (value: number): string => hex(value, 4);
  return [
    ['Name', header.name && shorten(header.name)],
    ['Comment', header.comment && shorten(header.comment)],
    ['Time', mtime === null ? 'not set' : `${utcTime(mtime)} UTC`],
    ['OS', os === null ? null : (systems[os] ?? `code ${os}`)],
    ['Level hint', levelHints[extraFlags] ?? `code ${extraFlags}`],
    ['Text flag', header.text ? 'set' : null],
    ...describeExtra(header),
    ['Header CRC', crc && hex16(crc.computed) + compare(crc.stored, crc.computed, hex16)],
  ];
}

function describeExtra({ extra, subfields, bgzfBlockSize }: Header): [string, string][] {
  if (!extra) return [];
  if (!subfields?.length) return [['Extra', dump(extra)]];
  const rows = subfields
    .slice(0, maxSubfields)
    .map(({ id, data }): [string, string] => [
      'Extra',
      `${id}: ${id === 'BC' && bgzfBlockSize ? `BGZF block of ${counted(bgzfBlockSize, 'byte')}` : dump(data)}`,
    ]);
  const more = subfields.length - rows.length;
  return more > 0 ? [...rows, ['Extra', `and ${counted(more, 'more subfield')}`]] : rows;
}

function compare(stored: number | undefined, computed: number, show: (value: number) => string): string {
  if (stored === undefined) return ' (not checked: no trailer)';
  return stored === computed ? ' (matches)' : ` (mismatch: stored ${show(stored)})`;
}

function dump(bytes: Uint8Array): string {
  if (bytes.length === 0) return 'empty';
  const shown = Array.from(bytes.subarray(0, maxHexBytes), (byte) => hex(byte, 2)).join(' ');
  return bytes.length > maxHexBytes ? `${shown} … (${counted(bytes.length, 'byte')})` : shown;
}

export function shorten(text: string): string {
  return text.length > maxTextLength
    ? `${text.slice(0, maxTextLength)}… (${counted(text.length, 'character')})`
    : text;
}
