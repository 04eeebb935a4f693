import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';
import { open } from '../../../../../src';
import { describeMember } from '../../../../../src/core/format/describe-member';
import { gzip } from '../../../../../src/formats/gzip/format';
import { bgzfBlock, header, join, member, subfield } from '../../../../fixtures/gzip';

const first = async (file: Buffer) => (await open(file)).member(1);
const headerOf = async (file: Buffer) => (await first(file)).header!;

describe('a gzip header', () => {
  const extra = join(subfield('Ap', 'xyz'), subfield('sl', ''));
  const fields = {
    name: 'a.log',
    comment: 'hi',
    mtime: 1700000000,
    os: 11,
    extraFlags: 2,
    text: true,
    extra,
  };

  it('gives every field, with a CRC that covers all of it', async () => {
    const crc = crc32(header({ ...fields, headerCrc: true }).subarray(0, -2)) & 0xffff;
    assert.deepEqual(await headerOf(member('x', { ...fields, headerCrc: true })), {
      ...fields,
      nameBytes: Buffer.from('a.log'),
      commentBytes: Buffer.from('hi'),
      subfields: [
        { id: 'Ap', data: Buffer.from('xyz') },
        { id: 'sl', data: Buffer.alloc(0) },
      ],
      bgzfBlockSize: null,
      headerCrc: { stored: crc, computed: crc },
    });
  });

  it('is worded for people, with the stored and the computed trailer', async () => {
    const found = await first(member('abc', { ...fields, crc: 1 }));
    assert.deepEqual(
      describeMember(gzip, found, found.header).map(({ label, value }) => `${label}: ${value}`),
      [
        'Name: a.log',
        'Comment: hi',
        'Time: 2023-11-14 22:13:20 UTC',
        'OS: NTFS (Windows)',
        'Level hint: best compression',
        'Text flag: set',
        'Extra: Ap: 78 79 7a',
        'Extra: sl: empty',
        'Offset: 0',
        'Compressed: 45 bytes',
        'Size: 3 bytes (matches)',
        'CRC-32: 352441c2 (mismatch: stored 00000001)',
      ],
    );
  });

  it('keeps an extra field that is not in subfield form', async () => {
    const found = await headerOf(member('x', { extra: Buffer.from('free-form') }));
    assert.deepEqual([found.extra, found.subfields], [Buffer.from('free-form'), null]);
  });

  it('recognises a BGZF block', async () => {
    const block = bgzfBlock('ACGT');
    assert.equal((await headerOf(block)).bgzfBlockSize, block.length);
  });

  it('reads a name as UTF-8 where that is valid, else as Latin-1, and keeps the bytes', async () => {
    for (const name of [Buffer.from('café.txt'), Buffer.from('café.txt', 'latin1')]) {
      const found = await headerOf(member('x', { name }));
      assert.deepEqual([found.name, found.nameBytes], ['café.txt', name]);
    }
  });

  it('takes a time of 0 as not set, and one after 2038 as unsigned', async () => {
    assert.equal((await headerOf(member('x', { mtime: 0 }))).mtime, null);
    assert.equal((await headerOf(member('x', { mtime: 2 ** 32 - 1 }))).mtime, 2 ** 32 - 1);
  });

  it('is null when it is cut', async () => {
    assert.equal((await first(member('x', { name: 'a long name' }).subarray(0, 14))).header, null);
  });
});
