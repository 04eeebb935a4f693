import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { compressionSuffixes, contributes } from '../../../package.json';
import { concatenate, decompress, extract, open, search, verify } from '../../../src';
import { bytesSource } from '../../../src/base/bytes/byte-source';
import { abilitiesOf } from '../../../src/formats/abilities';
import { streamFormats } from '../../../src/formats/lookup';
import { formats } from '../../../src/formats/registry';
import { Container } from '../../../src/open/container';
import { openFile } from '../../../src/open/open-stream';
import { openLevel } from '../../../src/open/tree-paths';
import { list } from '../../../src/operations/read/list';
import { memberDetail } from '../../../src/operations/view/member-rows';
import { TextView } from '../../../src/operations/view/text-view';
import { textsOf } from '../../fixtures/archives';
import { numberedLines } from '../../fixtures/content';
import { join } from '../../fixtures/gzip';
import { useScratch } from '../../fixtures/scratch';
import { chunkedStream, text, toArray } from '../../fixtures/sources';
import { tar } from '../../fixtures/tar';
import { box, shelf, toy, toyIndexed, toySequential, toyStream } from '../../fixtures/toy-formats';
import { zip } from '../../fixtures/zip';

describe('the suffixes in the manifest', () => {
  const recognised = formats.filter(({ recognise }) => recognise);

  const streams = streamFormats().filter((format) => recognised.includes(format));
  /** Names such as `.bam`, which a format writes but does not take off when it extracts. */
  const otherNames = streams.flatMap(({ suffixes, writers = [] }) =>
    writers.flatMap((writer) => writer.suffixes).filter((suffix) => !(suffix in suffixes)),
  );

  it('are those of the formats that are recognised', () => {
    const patterns = contributes.customEditors.flatMap(({ selector }) =>
      selector.map((each) => each.filenamePattern),
    );
    const suffixes = recognised.flatMap((format) => Object.keys(format.suffixes)).concat(otherNames);
    // The first part of an archive that was cut.
    suffixes.push('.7z.001', '.zip.001');
    assert.deepEqual(patterns.sort(), suffixes.map((suffix) => `*${suffix}`).sort());
  });

  it('give the content of a compressed file the name that its format does', () => {
    const own = Object.entries(compressionSuffixes).filter(([suffix]) => !otherNames.includes(suffix));
    assert.deepEqual(Object.fromEntries(own), Object.assign({}, ...streams.map(({ suffixes }) => suffixes)));
    for (const suffix of otherNames) assert.ok(suffix in compressionSuffixes, suffix);
  });
});

describe('a format that is only added to the registry', () => {
  const scratch = useScratch();
  const toys = [toyStream, toySequential, toyIndexed];
  before(() => formats.push(...toys));
  after(() => formats.splice(-toys.length));

  const files = { 'a.txt': 'one\n', 'd/b.txt': 'two\nneedle\n' };
  const found = async (input) =>
    (await toArray(search(input, 'needle'))).map(({ entry, number }) => [entry, number]);
  async function listed(input) {
    const sizes: number[] = [];
    let entries: readonly { path: string }[] = [];
    const lister = {
      start() {},
      entries: (all) => (entries = all),
      member: ({ size }) => sizes.push(size),
      async pause() {},
    };
    const { format, errorCount } = await list(input, {}, lister);
    return { format, errorCount, sizes, paths: entries.map(({ path }) => path) };
  }

  describe('as a stream', () => {
    const two = join(toy('first\n'), toy('a needle\n'));

    it('is listed, read and searched, from a file and from a pipe', async () => {
      for (const input of [() => two, () => chunkedStream(two, 3)]) {
        assert.deepEqual(await listed(input()), { format: 'toy', errorCount: 0, sizes: [6, 9], paths: [] });
        assert.equal(text(await decompress(input())), 'first\na needle\n');
        assert.deepEqual(await found(input()), [[undefined, 2]]);
      }
    });

    it('is read from a restart point, with the state that only it knows', async () => {
      const content = Buffer.from(numberedLines(1_500_000));
      const source = bytesSource(toy(content));
      let firstRead = Infinity;
      const read = (target, offset) => (
        (firstRead = Math.min(firstRead, offset)),
        source.read(target, offset)
      );
      const file = await open({ size: source.size, read });
      assert.ok(content.equals(await file.read()));
      await file.scan();
      firstRead = Infinity;
      assert.deepEqual(
        await file.read({ offset: 10_000_000, length: 50 }),
        content.subarray(10_000_000, 10_000_050),
      );
      assert.ok(firstRead > 4_000_000, `It read from offset ${firstRead}`);
      const start = content.indexOf('line 1200000 ');
      for await (const line of file.lines({ line: 1_200_000 })) {
        assert.equal(line.text, content.toString('latin1', start, content.indexOf('\n', start)));
        break;
      }
      const view = await TextView.open(await openFile(source, {}));
      assert.equal((await view.locate(1_200_000)).offset, start);
    });

    it('reports damage, and gives what decodes', async () => {
      const kinds = async (bytes) => (await verify(bytes)).problems.map(({ kind, member }) => [kind, member]);
      assert.deepEqual(await kinds(join(two.subarray(0, -1), [0])), [['crc-mismatch', 2]]);
      assert.deepEqual(await kinds(two.subarray(0, -10)), [['truncated', 2]]);
      assert.equal(text(await decompress(two.subarray(0, -10), { onProblem() {} })), 'first\n');
    });

    it('is concatenated, and extracted under the name of its content', async () => {
      await concatenate([toy('first\n'), toy('a needle\n')], scratch.path('a.log.toy'));
      assert.deepEqual(await extract(scratch.path('a.log.toy'), scratch.path('out')), [
        { path: 'a.log', size: 15 },
      ]);
    });

    it('tells the editor what it can do, and what its members are', async () => {
      const { kind, memberNoun, canJoin, canAppend, canRecover } = abilitiesOf(toyStream.name);
      assert.deepEqual(
        [kind, memberNoun, canJoin, canAppend, canRecover],
        ['stream', 'toy piece', true, false, false],
      );
      const level = await openLevel(new Container(await openFile(bytesSource(two), {})), {});
      const { title, fields } = await memberDetail(level, 2, new AbortController().signal);
      assert.deepEqual([title, fields[0]], ['Toy piece', { label: 'Mask', value: 'counting' }]);
    });
  });

  for (const [name, pack] of Object.entries({ box, shelf })) {
    describe(`as an archive (${name})`, () => {
      it('is listed, read, searched and verified', async () => {
        const paths = Object.keys(files);
        for (const input of [pack(files), chunkedStream(pack(files), 5)])
          assert.deepEqual(await listed(input), { format: name, errorCount: 0, sizes: [], paths });
        assert.deepEqual(await textsOf(pack(files)), files);
        assert.deepEqual(await found(pack(files)), [['d/b.txt', 2]]);
        const { entryCount, errorCount } = await verify(pack(files));
        assert.deepEqual([entryCount, errorCount], [2, 0]);
      });

      it('is read at an offset in an entry', async () => {
        const content = numberedLines(100_000);
        const entry = await (await open(pack({ a: 'x', b: content }))).entry('b');
        assert.equal(
          text(await entry.read({ offset: 500_000, length: 30 })),
          content.slice(500_000, 500_030),
        );
      });

      it('is extracted', async () => {
        await extract(pack(files), scratch.path('out'));
        assert.equal(readFileSync(scratch.path('out/d/b.txt'), 'utf8'), files['d/b.txt']);
      });

      it('opens under any compression', async () => {
        for (const compressed of [gzipSync(pack(files)), toy(pack(files))]) {
          assert.deepEqual(await textsOf(compressed), files);
          assert.deepEqual((await listed(compressed)).paths, Object.keys(files));
        }
      });
    });
  }

  it('nests in the other formats, and they in it', async () => {
    const innermost = tar({ 'x.log.toy': toy('hay\nneedle\n') });
    const outer = zip({ 'a.box.toy': toy(box({ 's.shelf': shelf({ 't.tgz': gzipSync(innermost) }) })) });
    const entry = 'a.box.toy/s.shelf/t.tgz/x.log.toy';
    assert.deepEqual(await found(outer), [[entry, 2]]);
    assert.equal(text(await (await (await open(outer)).entry(`${entry}/x.log`)).read()), 'hay\nneedle\n');
    const { file } = await openLevel(new Container(await openFile(bytesSource(outer), {})), {
      entry,
      layers: 1,
    });
    assert.equal(text(await file.sample()), 'hay\nneedle\n');
    const { layerCount, errorCount } = await verify(outer, { deep: true });
    assert.deepEqual([layerCount, errorCount], [7, 0]);
  });
});
