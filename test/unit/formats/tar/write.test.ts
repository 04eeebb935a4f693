import assert from 'node:assert/strict';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { compress, type CompressOptions, type Input } from '../../../../src';
import { encodeHeader } from '../../../../src/formats/tar/write/encode-header';
import { entriesOf, textsOf } from '../../../fixtures/archives';
import { noise } from '../../../fixtures/content';
import { collector } from '../../../fixtures/outputs';
import { useScratch } from '../../../fixtures/scratch';
import { itExceptOnWindows } from '../../../fixtures/windows';

describe('the header of a new tar entry', () => {
  const plain = { path: 'a', type: 'file', size: 0, mode: 0o644, uid: 0, gid: 0, mtimeNs: 0n } as const;
  const recordsOf = (header: Buffer) => header.toString('utf8', 512, header.length - 512).replace(/\0+$/, '');

  for (const [change, records] of [
    [{ size: 2 ** 33 - 1, path: `${'d'.repeat(155)}/${'f'.repeat(100)}` }, ''],
    [{ size: 2 ** 33 }, '19 size=8589934592\n'],
    [{ gid: 2 ** 21 }, '15 gid=2097152\n'],
    [{ mtimeNs: 1_050_000_000n }, '14 mtime=1.05\n'],
    [{ mtimeNs: -1_500_000_000n }, '12 mtime=-2\n'],
    [{ path: 'é' }, '11 path=é\n'],
  ] as const)
    it(`has ${records.trim() || 'no record for what fits ustar'}`, () => {
      assert.equal(recordsOf(encodeHeader({ ...plain, ...change })), records);
    });

  it('keeps a path of any length', async () => {
    const lengths = [85, 245, 495, 980].flatMap((start) => Array.from({ length: 20 }, (_, at) => start + at));
    const paths = lengths.flatMap((length) => [
      'é'.padEnd(length, 'x'),
      'd/'.repeat(length).slice(0, length) + 'f',
    ]);
    const headers = paths.map((path) => encodeHeader({ ...plain, path }));
    const entries = await entriesOf(Buffer.concat([...headers, Buffer.alloc(1024)]));
    assert.deepEqual(
      entries.map(({ path }) => path),
      paths,
    );
  });
});

describe('writing a tar', () => {
  const scratch = useScratch();
  beforeEach(() => fs.mkdirSync(scratch.path('d')));

  async function packed(inputs: Input[], options: CompressOptions = {}) {
    const output = collector();
    await compress(inputs, output, { ...options, format: 'tar' });
    return output.bytes();
  }

  it('leaves itself out of the folder that it lies in', async () => {
    scratch.write('d/a', 'A');
    const target = scratch.path('d/x.tgz');
    for (const force of [false, true]) {
      await compress([scratch.path('d')], target, { force });
      assert.deepEqual(await textsOf(target), { d: 'directory', 'd/a': 'A' });
    }
    await assert.rejects(compress([scratch.path('d/a'), target], target, { force: true }), /put into itself/);
  });

  it('leaves out the file that its stream is redirected to', async () => {
    const path = scratch.path('d/x.tar');
    const stream = fs.createWriteStream(path);
    await once(stream, 'open');
    await compress([scratch.path('d')], stream, { format: 'tar' });
    await once(stream.end(), 'close');
    assert.deepEqual(await textsOf(path), { d: 'directory' });
  });

  it('takes a file that is given twice once, and refuses two of one name', async () => {
    const [inside, outside] = [scratch.write('d/a', '1'), scratch.write('a', '2')];
    assert.equal((await entriesOf(await packed([inside, inside]))).length, 1);
    await assert.rejects(packed([inside, outside]), /would both be a in the tar/);
    await assert.rejects(
      packed([outside, Buffer.from('3')], { names: ['', 'a/b'] }),
      /a\/b would lie inside/,
    );
  });

  it('stores a sole input under the name that is given, if that stays inside the tar', async () => {
    scratch.write('d/a', 'A');
    const inputs = [scratch.path('d')];
    assert.deepEqual(await textsOf(await packed(inputs, { name: 'v1' })), { v1: 'directory', 'v1/a': 'A' });
    assert.deepEqual(await textsOf(await packed(inputs, { name: '.' })), { a: 'A' });
    await assert.rejects(packed(inputs, { name: '../up' }), /inside the tar/);
    await assert.rejects(packed([...inputs, ...inputs], { name: 'v1' }), /cannot share one name/);
  });

  it('gives the same bytes at any time with a name of null, and stores a time that is given', async () => {
    const path = scratch.write('d/a', 'A');
    const first = await packed([scratch.path('d')], { name: null });
    fs.utimesSync(path, 5, 5);
    assert.deepEqual(await packed([scratch.path('d')], { name: null }), first);
    assert.equal((await entriesOf(await packed([path], { mtime: 77 })))[0].mtime, 77);
  });

  for (const [how, code, change] of [
    ['grows', 'changed', () => fs.appendFileSync(scratch.path('d/a'), 'more')],
    ['shrinks', 'changed', () => fs.truncateSync(scratch.path('d/a'), 100_000)],
    ['vanishes', 'not-found', () => fs.rmSync(scratch.path('d/b'))],
    ['is replaced', 'changed', () => fs.renameSync(scratch.write('new', 'N'), scratch.path('d/b'))],
  ] as const)
    it(`fails and leaves no file when an input ${how}`, async () => {
      scratch.write('d/a', noise(300_000));
      scratch.write('d/b', 'B');
      let calls = 0;
      const onProgress = () => calls++ === 0 && change();
      const writing = compress([scratch.path('d')], scratch.path('x.tgz'), { onProgress });
      await assert.rejects(writing, { code, message: /d[\\/][ab]/ });
      assert.deepEqual(scratch.names(), ['d']);
    });

  itExceptOnWindows('Wine has no symbolic links', 'follows a link only if it is the sole input', async () => {
    const [link, other] = [scratch.path('link'), scratch.write('a', 'A')];
    fs.symlinkSync('d', link);
    assert.deepEqual(await textsOf(await packed([link])), { link: 'directory' });
    assert.deepEqual(await textsOf(await packed([link, other])), { link: 'symlink', a: 'A' });
  });

  itExceptOnWindows('Windows has no sockets in folders', 'reports a socket that it leaves out', async () => {
    const server = createServer().listen(scratch.path('d/socket'));
    await once(server, 'listening');
    const { skipped } = await compress([scratch.path('d')], scratch.path('x.tar')).finally(() =>
      server.close(),
    );
    assert.deepEqual(skipped, [scratch.path('d/socket')]);
    assert.deepEqual(await textsOf(scratch.path('x.tar')), { d: 'directory' });
  });

  itExceptOnWindows('Windows has no Unix permissions', 'keeps a private folder private', async () => {
    scratch.write('d/a', 'A');
    fs.chmodSync(scratch.path('d'), 0o700);
    await compress([scratch.path('d')], scratch.path('x.tgz'));
    assert.equal(fs.statSync(scratch.path('x.tgz')).mode & 0o777, 0o600);
  });

  itExceptOnWindows('there is no /proc', 'stores all of a file that misstates its size', async function () {
    if (!fs.existsSync('/proc/version')) this.skip();
    const version = fs.readFileSync('/proc/version', 'utf8');
    assert.deepEqual(await textsOf(await packed(['/proc/version'])), { version });
  });
});
