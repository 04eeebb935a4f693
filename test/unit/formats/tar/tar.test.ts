import assert from 'node:assert/strict';
import { compressBytes, open } from '../../../../src';
import { entriesOf, kindsOf, textsOf } from '../../../fixtures/archives';
import { noise } from '../../../fixtures/content';
import { join, member, patched, split } from '../../../fixtures/gzip';
import { chunkedSource, text, toArray } from '../../../fixtures/sources';
import { pax, tar, tarTime } from '../../../fixtures/tar';

describe('reading a tar', () => {
  const sample = tar([
    { name: './d/', type: '5' },
    { name: './d/a', content: 'one', mode: 0o4755 },
    { name: 'soft', type: '2', link: 'd/a' },
    { name: 'b', content: 'two' },
  ]);

  it('gives the same entries plain, in zstd, and across gzip members', async () => {
    const forms = [
      sample,
      await compressBytes(sample, { format: 'zstd' }),
      join(...split(sample, 700).map((part) => member(part))),
    ];
    for (const form of forms)
      assert.deepEqual(await textsOf(form), { d: 'directory', 'd/a': 'one', soft: 'symlink', b: 'two' });
    const [, { mode, mtime }, { linkTarget }] = await entriesOf(sample);
    assert.deepEqual([mode, mtime, linkTarget], [0o4755, tarTime, 'd/a']);
  });

  it('takes long names from GNU and pax headers', async () => {
    const [gnu, posix] = ['g'.repeat(300), 'é/'.repeat(90) + 'p'];
    const bytes = tar([
      { name: '././@LongLink', type: 'L', content: `${gnu}\0` },
      { name: 'short', content: 'a' },
      pax({ path: posix, size: '1' }),
      { name: 'short', content: 'b', size: 0 },
      { name: 'c', content: 'c' },
    ]);
    assert.deepEqual(await textsOf(bytes), { [gnu]: 'a', [posix]: 'b', c: 'c' });
  });

  it('reads a hard link as the file that it leads to', async () => {
    const file = await open(
      tar([
        { name: 'a', content: 'shared' },
        { name: 'b', type: '1', link: 'a' },
      ]),
    );
    assert.equal(text(await (await file.entry('b')).read()), 'shared');
  });

  it('follows a hard link through other links, to the file that had the path at that point', async () => {
    const file = await open(
      tar([
        { name: '/a', content: 'first' },
        { name: 'b', type: '1', link: 'a' },
        { name: 'a', content: 'second' },
        { name: 'c', type: '1', link: './b' },
        { name: 'd', type: '1', link: 'a' },
      ]),
    );
    for (const [path, expected] of Object.entries({ c: 'first', d: 'second', b: 'first' }))
      assert.equal(text(await (await file.entry(path)).read()), expected);
  });

  it('reports damage in the tar when listing, and verifies the layer around it', async () => {
    for (const [damaged, kind] of [
      [sample.subarray(0, 1026), 'truncated'],
      [sample.subarray(0, 1100), 'truncated'],
      [patched(sample, 1536, 0x7e), 'bad-header'],
    ] as const) {
      const kinds: string[] = [];
      const entries = await toArray(
        (await open(member(damaged))).entries({ onProblem: (problem) => kinds.push(problem.kind) }),
      );
      assert.deepEqual(
        [entries[1].path, kinds, await kindsOf(member(damaged)), await kindsOf(damaged)],
        ['d/a', [kind], [], [kind]],
      );
    }
  });

  it('reports a header that zeros have wiped out, but not a second tar or a short end marker', async () => {
    const bytes = tar({ a: 'a', b: 'b'.repeat(2000), c: 'c' });
    const wiped = (start: number, end: number) => Buffer.from(bytes).fill(0, start, end);
    for (const damaged of [
      wiped(1024, 1536),
      wiped(1024, 2560),
      wiped(3584, 4096),
      tar([{ name: 'a' }, { name: 'b' }, { name: 'c' }]).fill(0, 512, 1024),
    ])
      assert.deepEqual(await kindsOf(damaged), ['bad-header']);
    for (const sound of [join(bytes, bytes), bytes.subarray(0, -512)])
      assert.deepEqual(await kindsOf(sound), []);
  });

  it('warns of anything but zeros after the end marker, and says where it is', async () => {
    const bytes = tar({ a: 'a' });
    const padding = Buffer.alloc(3000);
    for (const [before, added] of [
      [bytes, join('done\n', tar({ b: 'b' }))],
      [bytes, join('x', noise(2000))],
      [join(bytes, padding), join('\n')],
      [join(bytes, padding), tar({ b: 'b' })],
      [bytes.subarray(0, -1), join('\n')],
    ]) {
      for (const form of [join(before, added), join(member(before), member(added))]) {
        const problems: unknown[] = [];
        const entries = await toArray(
          (await open(form)).entries({
            onProblem: ({ kind, severity, offset, length }) =>
              problems.push([kind, severity, offset, length]),
          }),
        );
        assert.deepEqual(
          [entries.length, problems],
          [1, [['trailing-bytes', 'warning', before.length, added.length]]],
        );
      }
    }
    assert.deepEqual(await kindsOf(join(bytes, padding)), []);
  });

  it('reports a cut entry that is read before the listing has ended', async () => {
    const cut = tar({ a: noise(900_000) }).subarray(0, 800_512);
    for (const bytes of [cut, member(cut)]) {
      for await (const entry of (await open(bytes)).entries()) {
        await assert.rejects(entry.read(), /only 800,000 of its 900,000 bytes/);
        break;
      }
    }
  });

  it('opens an entry through the seek index', async () => {
    const source = chunkedSource(member(tar({ first: noise(40 << 20), last: 'the end' }), { level: 1 }));
    const [, last] = await toArray((await open(source)).entries());
    source.bytesRead = 0;
    assert.equal(text(await last.read()), 'the end');
    assert.ok(source.bytesRead < 8 << 20, String(source.bytesRead));
  });
});
