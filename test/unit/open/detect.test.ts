import assert from 'node:assert/strict';
import { deflateSync } from 'node:zlib';
import { open, verify } from '../../../src';
import { noise } from '../../fixtures/content';
import { join, member } from '../../fixtures/gzip';
import { tar } from '../../fixtures/tar';
import { zip } from '../../fixtures/zip';

function tarHeader() {
  const block = Buffer.alloc(1024);
  block.write('a.txt');
  block.write(' '.repeat(8), 148);
  block.write(
    `${block
      .reduce((sum, byte) => sum + byte)
      .toString(8)
      .padStart(6, '0')}\0`,
    148,
  );
  return block;
}

const hex = (digits: string) => join(Buffer.from(digits, 'hex'), noise(40));

describe('format detection', () => {
  const cases: [string, Buffer, string, RegExp][] = [
    ['text', join('just some words\n'), 'text', /plain text/],
    ['text that passes the header test of zlib', join('x^2 + y^2 = z^2\n'), 'text', /plain text/],
    ['an error page', join('\n<!DOCTYPE html><title>404</title>'), 'html', /HTML page/],
    ['a RAR that stores a zip', join('Rar!\x1a\x07\0', zip({ a: 'x' })), 'rar', /a RAR archive/],
    ['lzip', hex('4c5a495001'), 'lzip', /an lzip file, which lzip opens/],
    ['rpm', hex('edabeedb'), 'rpm', /rpm2cpio/],
    ['Parquet with gzip pages', join('PAR1\x15\0', member('page'), 'PAR1'), 'parquet', /Parquet/],
    ['a database with gzip blobs', join('SQLite format 3\0', member('tile')), 'unknown', /SQLite/],
    ['a PDF with a zip attached', join('%PDF-1.7\n', zip({ a: 'x' }), '\n%%EOF\n'), 'unknown', /PDF/],
    ['text that starts like a signature', join('PAR1,PAR2\nORC,LZIP\n'), 'text', /plain text/],
    ['a few binary bytes', join([0x1b, 0x9c, 0x02, 0xf8, 0x41, 0xe3]), 'unknown', /binary data/],
    ['binary data after much text', join('text\n'.repeat(20_000), noise(90_000)), 'unknown', /binary data/],
    ['zeros of another length than an empty tar', Buffer.alloc(20_480), 'unknown', /binary data/],
    ['gzip saved as UTF-8', join(member('x').toString()), 'unknown', /gzip data that was .* UTF-8/],
    ['gzip read as Latin-1', join(member('x').toString('latin1')), 'unknown', /gzip data that was .* UTF-8/],
    [
      'a zip saved as UTF-16',
      Buffer.from(`\ufeff${zip({ a: 'x' })}`, 'utf16le'),
      'unknown',
      /a zip .*PowerShell/,
    ],
    ['random bytes', noise(5000), 'unknown', /binary data/],
    ['gzip after more than 64 KiB of text', join('a'.repeat(65537), member('x')), 'text', /plain text/],
  ];
  for (const [title, bytes, format, message] of cases) {
    it(`names and refuses ${title}`, async () => {
      const report = await verify(bytes);
      assert.deepEqual([report.format, report.problems[0].kind], [format, 'unknown-format']);
      await assert.rejects(open(bytes), { name: 'DamageError', message });
    });
  }

  const known: [string, Buffer, string][] = [
    ['zstd', hex('28b52ffd'), 'zstd'],
    ['bzip2', hex('425a6839314159265359'), 'bzip2'],
    ['xz', hex('fd377a585a00'), 'xz'],
    ['7z', hex('377abcaf271c'), '7z'],
    ['.Z', hex('1f9d90'), 'compress'],
    ['lz4', hex('04224d18'), 'lz4'],
    ['lz4 after a skippable frame', hex('502a4d1802000000abcd04224d18'), 'lz4'],
    ['lzma', hex('5d00008000ffffffffffffffff00'), 'lzma'],
    ['a Debian package', join('!<arch>\ndebian-binary   \n', member('control')), 'ar'],
    ['cpio', join('070701', '0'.repeat(95), '2', '0'.repeat(8), 'a\0', member('inner')), 'cpio'],
    ['a zip that holds a gzip file', join('PK\x03\x04', member('inner')), 'zip'],
    ['a zip after a stub', join('#!/bin/sh\n', 'PK\x05\x06', Buffer.alloc(18)), 'zip'],
    ['a tar that holds a gzip file', join(tarHeader(), member('inner')), 'tar'],
    ['an empty tar', Buffer.alloc(10_240), 'tar'],
    ['a tar whose first name looks like a signature', tar({ '%PDF-1.txt': 'x' }), 'tar'],
    ['a signed self-extractor', join('MZ\0\0', zip({ a: 'x' }), noise(900)), 'zip'],
    ['zlib that stores a zip', deflateSync(zip({ a: 'x' }), { level: 0 }), 'zlib'],
    ['zlib', deflateSync('some content'), 'zlib'],
  ];
  for (const [title, bytes, format] of known) {
    it(`recognises ${title}`, async () => {
      assert.equal((await verify(bytes)).format, format);
    });
  }
});
