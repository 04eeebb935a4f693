import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { crc32, gunzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import {
  compress,
  concatenate,
  createWriter,
  createZipWriter,
  editZip,
  recover,
  saveMembers,
  verify,
} from '../../../../src';
import { textsOf } from '../../../fixtures/archives';
import { member } from '../../../fixtures/gzip';
import { collector } from '../../../fixtures/outputs';
import { useScratch } from '../../../fixtures/scratch';

const text = Buffer.from('text');

describe("the target's suffix", () => {
  const scratch = useScratch();
  const written = async (name: string, options = {}) => {
    await compress([text], scratch.path(name), options);
    return readFileSync(scratch.path(name));
  };

  it('chooses the format', async () => {
    assert.equal((await written('a.BGZ')).toString('latin1', 12, 14), 'BC');
    assert.deepEqual(inflateSync(await written('a.zlib')), text);
    assert.deepEqual(inflateRawSync(await written('a.deflate')), text);
    assert.equal((await written('a.zst')).toString('hex', 0, 4), '28b52ffd');
    for (const name of ['a.jar', 'a.whl']) assert.equal((await written(name)).toString('latin1', 0, 2), 'PK');
    for (const name of ['a.tar.gz', 'a.log', 'xz']) assert.deepEqual(gunzipSync(await written(name)), text);
  });

  it('is refused when it names a format that is not written, unless the format is given', async () => {
    for (const name of ['a.xz', 'a.tar.bz2', 'a.7z', 'a.tar.xz', 'a.Z'])
      await assert.rejects(written(name), { code: 'invalid-argument', message: /does not write/ });
    await assert.rejects(written('a.tar'), { code: 'invalid-argument', message: /is not a tar/ });
    await assert.rejects(written('a.xz', { append: true }), /does not write/);
    await assert.rejects(createWriter(scratch.path('a.zip')), /createZipWriter/);
    assert.deepEqual(scratch.names(), []);
    assert.deepEqual(gunzipSync(await written('a.xz', { format: 'gzip' })), text);
  });

  it('gives way to the content of a file that is appended to', async () => {
    for (const name of ['a.zip', 'a.zst', 'a.xz']) {
      scratch.write(name, member('old '));
      assert.equal(gunzipSync(await written(name, { append: true })).toString(), 'old text');
    }
  });

  it('must fit the format of a copy, unless the input is named so too', async () => {
    const [input, target] = [scratch.write('a.gz', member('text')), scratch.path('b.zst')];
    for (const copy of [
      () => concatenate([input], target),
      () => recover(input, target),
      () => saveMembers(input, target),
    ])
      await assert.rejects(copy, /stands for the zstd format, but the output is gzip/);
    await recover(scratch.write('a.zst', member('text')), target);
    assert.ok(existsSync(target));
  });
});

describe('a large stored zip entry', () => {
  const scratch = useScratch();
  const content = Buffer.alloc(17 << 20, 'abc');

  async function assertSizesInFront(zip: Buffer) {
    const fields = [
      zip.readUInt16LE(6),
      zip.readUInt16LE(8),
      ...[14, 18, 22].map((at) => zip.readUInt32LE(at)),
    ];
    assert.deepEqual(fields, [0, 0, crc32(content), content.length, content.length]);
    assert.deepEqual((await verify(zip)).problems, []);
  }

  it('has its sizes in front in a file, also when it comes from a stream', async () => {
    for (const input of [content, Readable.from([content])]) {
      await compress([input], scratch.path('a.zip'), { level: 0, force: true });
      await assertSizesInFront(readFileSync(scratch.path('a.zip')));
    }
  });

  it('has them in front on a pipe, when its input can be read twice', async () => {
    const target = collector();
    await compress([content], target, { format: 'zip', level: 0 });
    await assertSizesInFront(target.bytes());
  });
});

describe('the mimetype entry', () => {
  const scratch = useScratch();
  const type = 'application/epub+zip';
  const path = () => scratch.path('a.epub');
  const assertLeads = () => assert.equal(readFileSync(path()).toString('latin1', 30, 58), `mimetype${type}`);

  it('is stored bare by the writer, and stays so through edits', async () => {
    const writer = await createZipWriter(path());
    await writer.startEntry('mimetype');
    await writer.write(type);
    await writer.startEntry('text');
    await writer.finish();
    assertLeads();
    for (const removes of [false, true]) {
      const edit = await editZip(path());
      if (removes) await edit.remove('mimetype');
      await edit.add('mimetype', type, { replace: true });
      await edit.commit();
      assertLeads();
    }
  });

  it('comes first when an unpacked book is zipped', async () => {
    mkdirSync(scratch.path('book/META-INF'), { recursive: true });
    scratch.write('book/META-INF/container.xml', '<container/>');
    scratch.write('book/mimetype', type);
    await compress([scratch.path('book')], path());
    assertLeads();
    assert.equal((await textsOf(path()))['META-INF/container.xml'], '<container/>');
  });
});
