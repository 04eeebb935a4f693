/** A gzip header, worded for people. */
import { counted, hex, utcTime } from '../../../base/display';
import type { Header } from '../../../base/header';
import { comparison, type FieldRow, shorten } from '../../../core/format/fields';

// RFC 1952, 2.3.1. Info-ZIP added 18 and 19, and zlib writes 19 on macOS.
// prettier-ignore
const systems: Partial<Record<number, string>> = {
  0: 'FAT (MS-DOS, Windows)', 1: 'Amiga', 2: 'VMS', 3: 'Unix', 4: 'VM/CMS', 5: 'Atari TOS', 6: 'HPFS (OS/2)',
  7: 'Macintosh', 8: 'Z-System', 9: 'CP/M', 10: 'TOPS-20 or Windows', 11: 'NTFS (Windows)', 12: 'QDOS',
  13: 'Acorn RISC OS', 18: 'OS/400', 19: 'macOS', 255: 'unknown',
};

const levelHints: Partial<Record<number, string>> = { 0: 'none', 2: 'best compression', 4: 'fastest' };
const maxHexBytes = 32;
const maxSubfields = 16;

export function describeHeader(header: Header): FieldRow[] {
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
    ['Header CRC', crc && hex16(crc.computed) + comparison(crc.stored, crc.computed, hex16)],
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

function dump(bytes: Uint8Array): string {
  if (bytes.length === 0) return 'empty';
  const shown = Array.from(bytes.subarray(0, maxHexBytes), (byte) => hex(byte, 2)).join(' ');
  return bytes.length > maxHexBytes ? `${shown} … (${counted(bytes.length, 'byte')})` : shown;
}
