/** A member's header and trailer, worded for people. */
import type { MemberFacts } from '../members/step';
import { counted, grouped, hex, utcTime } from '../text/display';
import type { Header } from './header';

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

export function describeMember(facts: MemberFacts, header: Header | null): Field[] {
  const { trailer, size } = facts;
  const rows: [string, string | null][] = [
    ...(header ? describeHeader(header) : [['Header', 'cannot be read'] as [string, string]]),
    ['Offset', grouped(facts.offset)],
    ['Compressed', counted(facts.compressedSize, 'byte')],
    ['Size', counted(size, 'byte') + compare(trailer?.size, size % 2 ** 32, grouped)],
    ['CRC-32', hex(facts.crc32) + compare(trailer?.crc32, facts.crc32, hex)],
  ];
  return rows.flatMap(([label, value]) => (value === null ? [] : [{ label, value }]));
}

function describeHeader(header: Header): [string, string | null][] {
  const { headerCrc: crc, mtime, os, extraFlags } = header;
  const hex16 = (value: number): string => hex(value, 4);
  return [
    ['Name', header.name && shorten(header.name)],
    ['Comment', header.comment && shorten(header.comment)],
    ['Time', mtime === null ? 'not set' : `${utcTime(mtime)} UTC`],
    ['OS', systems[os] ?? `code ${os}`],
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

function shorten(text: string): string {
  return text.length > maxTextLength
    ? `${text.slice(0, maxTextLength)}… (${counted(text.length, 'character')})`
    : text;
}
