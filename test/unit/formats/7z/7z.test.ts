import assert from 'node:assert/strict';
import fc from 'fast-check';
import { DamageError, open, search, verify } from '../../../../src';
import { HeaderReader } from '../../../../src/formats/7z/header-reader';
import { entriesOf, kindsOf } from '../../../fixtures/archives';
import { join, split } from '../../../fixtures/gzip';
import { useScratch } from '../../../fixtures/scratch';
import { chunkedStream, toArray } from '../../../fixtures/sources';
import { type ArchiveName, archives, files, toolMade } from '../../../fixtures/tool-made';
import { zip } from '../../../fixtures/zip';
import { archiveTargets } from '../../../fuzz/other-archives';

const password = 'secret';

async function filesOf(input, options?) {
  const found = {};
  for (const entry of await entriesOf(input, options))
    if (entry.type === 'file') found[entry.path] = Buffer.from(await entry.read());
  return found;
}

describe('7z', () => {
  const scratch = useScratch();

  it('gives the files of each method, solid or not, with any kind of header', async () => {
    for (const name of Object.keys(archives).filter((each) => each.endsWith('.7z') && each !== 'ppmd.7z')) {
      assert.deepEqual(await filesOf(toolMade(name as ArchiveName), { password }), files, name);
      assert.deepEqual(
        (await verify(chunkedStream(toolMade(name as ArchiveName), 100), { password })).problems,
        [],
      );
    }
  });

  it('reads a number in each of its lengths', () => {
    const numbers = { '7f': 127, '8102': 258, c10203: 66_306, ff0201000000000000: 258 };
    for (const [bytes, value] of Object.entries(numbers))
      assert.equal(new HeaderReader(Buffer.from(bytes, 'hex')).number(), value);
  });

  it('lists times, modes and methods', async () => {
    const entries = await entriesOf(toolMade('secret.7z'));
    const { size, compressedSize, mtime, mode, method, encryption } = entries.find(
      ({ path }) => path === 'a.txt',
    )!;
    assert.deepEqual(
      [size, compressedSize, mtime, mode, method, encryption],
      [files['a.txt'].length, null, 1_700_000_000, 0o640, 'lzma2', 'AES-256'],
    );
    assert.equal(entries.find(({ path }) => path === 'd')?.type, 'directory');
  });

  it('names a method that it does not decode, and what does', async () => {
    const { problems } = await verify(toolMade('ppmd.7z'));
    assert.deepEqual(
      problems.map(({ kind, entry }) => [kind, entry]),
      [
        ['unsupported-method', 'a.txt'],
        ['unsupported-method', 'd/b.bin'],
      ],
    );
    assert.match(problems[0].message, /PPMd.*7-Zip/);
  });

  it('gives no content without the right password, also where that is only stored', async () => {
    for (const name of ['secret.7z', 'secret-stored.7z'] as const) {
      for (const [given, kind] of [
        [undefined, 'needs-password'],
        ['wrong', 'wrong-password'],
      ]) {
        const { size, problems } = await verify(toolMade(name), { password: given });
        assert.deepEqual([size, problems.map((each) => each.kind)], [0, [kind, kind]]);
      }
    }
  });

  it('is refused without the password of its names, and never looks empty', async () => {
    const file = toolMade('secret-names.7z');
    await assert.rejects(
      open(file),
      (error) => error instanceof DamageError && error.problem.kind === 'needs-password',
    );
    const { format, problems } = await verify(file, { password: 'wrong' });
    assert.deepEqual([format, problems.map(({ kind }) => kind)], ['7z', ['wrong-password']]);
    const outer = zip([{ name: 'a.7z', content: file }]);
    assert.deepEqual(await kindsOf(outer, { deep: true }), ['not-checked']);
    await assert.rejects(toArray(search(outer, 'line')), /need a password/);
  });

  it('says why it cannot be listed, wherever it is cut', async () => {
    const file = toolMade('solid.7z');
    for (let length = 6; length < file.length; length++)
      assert.deepEqual(await kindsOf(file.subarray(0, length)), ['truncated']);
    assert.deepEqual(await kindsOf(join(file, 'junk')), ['trailing-bytes']);
  });

  it('gives the entries before damage in a solid block, and reports the others', async () => {
    const file = toolMade('solid.7z');
    const { problems } = await verify(file.fill(0xaa, 450, 460));
    assert.deepEqual(
      problems.map(({ entry }) => entry),
      ['d/b.bin'],
    );
    assert.deepEqual(Buffer.from(await (await (await open(file)).entry('a.txt')).read()), files['a.txt']);
  });

  it('is read from its volumes, and names one that is missing', async () => {
    const parts = split(toolMade('stored.7z'), 500);
    const write = (name: string, skipped?: number) => {
      parts.forEach((part, at) => at !== skipped && scratch.write(`${name}.7z.00${at + 1}`, part));
      return scratch.path(`${name}.7z.00${skipped === 0 ? 2 : 1}`);
    };
    assert.deepEqual(await filesOf(write('whole')), files);
    for (const skipped of parts.keys()) {
      const { errorCount, problems } = await verify(write(`lacks${skipped}`, skipped));
      assert.ok(errorCount > 0);
      for (const { message } of problems) assert.match(message, new RegExp(`7z\\.00${skipped + 1}`));
    }
  });
});

describe("the fuzzer's properties of archives", () => {
  for (const [format, { inputs, check }] of Object.entries(archiveTargets))
    it(`hold for ${format}`, () =>
      fc.assert(
        fc.asyncProperty(inputs, async (input) => void (await check(input))),
        { numRuns: 40, seed: 1 },
      ));
});
