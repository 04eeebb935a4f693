import assert from 'node:assert/strict';
import { deflateSync } from 'node:zlib';
import { open, verify } from '../../src';
import { noise } from '../fixtures/content';
import { join, member } from '../fixtures/gzip';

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
    ['bzip2', hex('425a6839314159265359'), 'bzip2', /bzip2/],
    ['xz', hex('fd377a585a00'), 'xz', /an xz file/],
    ['7z', hex('377abcaf271c'), '7z', /7z/],
    ['.Z', hex('1f9d90'), 'compress', /\.Z/],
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
    ['a zip that holds a gzip file', join('PK\x03\x04', member('inner')), 'zip'],
    ['a zip after a stub', join('#!/bin/sh\n', 'PK\x05\x06', Buffer.alloc(18)), 'zip'],
    ['a tar that holds a gzip file', join(tarHeader(), member('inner')), 'tar'],
    ['zlib', deflateSync('some content'), 'zlib'],
  ];
  for (const [title, bytes, format] of known) {
    it(`recognises ${title}`, async () => {
      assert.equal((await verify(bytes)).format, format);
    });
  }
});
