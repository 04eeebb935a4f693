import assert from 'node:assert/strict';
import type { WorkerClient } from '../../../extension/worker-client';
import { join, member } from '../../fixtures/gzip';
import { useScratch } from '../../fixtures/scratch';
import { tar } from '../../fixtures/tar';
import { startWorker } from '../../fixtures/worker';
import { zip } from '../../fixtures/zip';

describe("the worker's comparisons", () => {
  const scratch = useScratch();
  let count = 0;
  const onDisk = (bytes: Buffer | string) => {
    const name = `file-${count++}`;
    return { uri: `file:${name}`, name, path: scratch.write(name, Buffer.from(bytes)), plain: true };
  };
  let client: WorkerClient;
  before(() => (client = startWorker({ options: () => ({ cache: false }) })));
  after(() => client.dispose());

  const lines = (first: number, last: number) =>
    Array.from({ length: last - first + 1 }, (_, index) => `line ${first + index}\n`).join('');

  /** The comparison, with the text of each excerpt in place of its range. */
  async function compare(
    left,
    right,
    { members = [], readsAll = false }: { members?: number[]; readsAll?: boolean } = {},
  ) {
    const files = [onDisk(left), onDisk(right)];
    const [first, second] = files.map((file, index) => ({ file, member: members[index] }));
    const { difference, ...rest } = await client.request('compareContent', {
      sides: [first, second],
      readsAll,
    });
    const shown = await Promise.all(
      (difference?.excerpts ?? []).map(async (excerpt, index) =>
        Buffer.from(await client.request('read', { file: files[index], excerpt, limit: 1e6 })).toString(),
      ),
    );
    return {
      ...rest,
      line: difference?.line,
      hasEnded: difference?.hasEnded,
      looksSame: difference?.looksSame,
      shown,
    };
  }

  it('finds contents identical however they are split and compressed', async () => {
    const text = lines(1, 200_000);
    const split = join(member(text.slice(0, 777)), member(text.slice(777)));
    for (const other of [member(text), text]) {
      const { sameSize, line, damage } = await compare(split, other);
      assert.deepEqual([sameSize, line, damage], [text.length, undefined, [null, null]]);
    }
    assert.equal((await compare(member(''), '')).line, undefined);
  });

  it('gives the first line that differs, with the 20 before it', async () => {
    const text = lines(1, 200_000);
    const result = await compare(member(text), text.replace('line 150000\n', 'line 150000 changed\n'));
    assert.equal(result.line, 150_000);
    assert.equal(result.sameSize, lines(1, 150_000).length - 1);
    assert.deepEqual(result.shown, [
      lines(149_980, 150_000),
      `${lines(149_980, 149_999)}line 150000 changed\n`,
    ]);
    assert.equal(result.looksSame, false);
  });

  it('tells where one side ends: after a line, within one, and at once', async () => {
    const afterLine = await compare(member(lines(1, 30)), member(lines(1, 32)));
    assert.deepEqual([afterLine.line, afterLine.hasEnded], [31, [true, false]]);
    assert.deepEqual(afterLine.shown, [lines(11, 30), lines(11, 31)]);
    const within = await compare(member('a\nbc\n'), member('a\nb'));
    assert.deepEqual([within.line, within.hasEnded, within.shown], [2, [false, true], ['a\nbc\n', 'a\nb\n']]);
    const atOnce = await compare(member(''), 'a\nb\n');
    assert.deepEqual([atOnce.line, atOnce.looksSame, atOnce.shown], [1, false, ['', 'a\n']]);
  });

  it('notices a difference that is only in a line end or an encoding', async () => {
    for (const other of ['a\r\nb\r\n', Buffer.from('\ufeffa\nb\n', 'utf16le'), 'a']) {
      const { line, looksSame } = await compare(member('a\nb\n'), member(other));
      assert.deepEqual([line, looksSame], [1, true]);
    }
  });

  it("counts a member's lines from its own start, and stops at its end", async () => {
    const file = join(member(lines(1, 5)), member('a\nb\nc\n'), member('a\nb\n'), member('c\n'));
    const { line, hasEnded, shown } = await compare(file, file, { members: [2, 3] });
    assert.deepEqual([line, hasEnded, shown], [3, [false, true], ['a\nb\nc\n', 'a\nb\n']]);
  });

  it('reports damage, also past the first difference if it reads all', async () => {
    const same = await compare(member('a\n'), member('a\n', { crc: 1 }));
    assert.deepEqual([same.line, same.damage[0], same.damage[1]?.kind], [undefined, null, 'crc-mismatch']);
    const late = join(member(lines(2, 200_000)), member('end\n', { crc: 1 }));
    const { damage } = await compare(late, member('other\n'), { readsAll: true });
    assert.equal(damage[0]?.member, 2);
  });

  it('reads a plain file only on request, and never a format that hides its content', async () => {
    const file = onDisk('text\n');
    assert.equal((await client.request('describe', { file })).refusal, undefined);
    const strict = await client.request('describe', { file: { ...file, plain: undefined } });
    assert.match(strict.refusal ?? '', /not gzip data/);
    const rar = onDisk(Buffer.from('Rar!\x1a\x07\x01\x00 and more', 'latin1'));
    assert.match((await client.request('describe', { file: rar })).refusal ?? '', /RAR/i);
  });

  it('formats minified JSON by its white space alone', async () => {
    const long = 'é'.repeat(200);
    const file = onDisk(member(`{"id":12345678901234567890,"id":1.50,"a":["${long}\\u0041, {"],"e":{}}`));
    assert.equal(await client.request('isMinifiedJson', { file }), true);
    const bytes = await client.request('read', { file, formatted: true, limit: 1000 });
    const expected = `{\n  "id": 12345678901234567890,\n  "id": 1.50,\n  "a": [\n    "${long}\\u0041, {"\n  ],\n  "e": {}\n}`;
    assert.equal(Buffer.from(bytes).toString(), expected);
    assert.equal(await client.request('measure', { file, formatted: true, limit: bytes.length - 1 }), null);
    assert.equal(await client.request('isMinifiedJson', { file: onDisk(expected) }), false);
  });

  const changesOf = async (left: Buffer, right: Buffer) => {
    const result = await client.request('compareEntries', { sides: [onDisk(left), onDisk(right)] });
    const changes = result.changes.map(({ kind, path, remark }) =>
      [kind, path, remark].filter(Boolean).join(' '),
    );
    return { ...result, changes: changes.sort() };
  };

  it('lists the added, removed and changed entries of a zip and a compressed tar', async () => {
    const before = zip({
      'same.txt': 'same',
      'size.txt': 'a',
      'd/bytes.txt': 'abc',
      gone: 'x',
      'empty/': '',
    });
    const after = tar([
      { name: 'd/bytes.txt', content: 'abd' },
      { name: 'same.txt', content: 'same' },
      { name: 'size.txt', content: 'ab' },
      { name: 'empty/new', content: '' },
      { name: 'hollow/', type: '5' },
    ]);
    const { changes, sameCount } = await changesOf(before, member(after));
    assert.deepEqual(changes, [
      'added empty/new',
      'added hollow',
      'changed d/bytes.txt',
      'changed size.txt',
      'removed gone',
    ]);
    assert.equal(sameCount, 1);
  });

  it('compares types, link targets and permissions, below top folders of different names', async () => {
    const release = (top: string, mode: number, link: string, kind: object) =>
      tar([
        { name: `${top}/run`, content: 'x', mode },
        { name: `${top}/link`, type: '2', link },
        { name: `${top}/kind`, ...kind },
        { name: `${top}/same`, content: 'x' },
      ]);
    const { changes, topFolders } = await changesOf(
      release('app-1', 0o644, 'a', { content: 'run' }),
      release('app-2', 0o755, 'b', { type: '2', link: 'run' }),
    );
    assert.deepEqual(topFolders, ['app-1', 'app-2']);
    assert.deepEqual(changes, [
      'changed kind file → link',
      'changed link',
      'changed run rw-r--r-- → rwxr-xr-x',
    ]);
  });

  it('never calls an entry the same that it could not read, nor a cut archive whole', async () => {
    const whole = tar([
      { name: 'a', content: lines(1, 1000) },
      { name: 'b', content: 'b' },
    ]);
    const { changes, damage, sameCount } = await changesOf(whole, whole.subarray(0, 2000));
    assert.match(changes.join(), /^removed b,unread a /);
    assert.deepEqual([damage[0], damage[1]?.severity, sameCount], [null, 'error', 0]);
  });
});
