import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { DamageError, open, type Problem, verify } from '../../src';
import { chunkedStream } from '../fixtures/sources';
import { pax, tar as buildTar, type TarItem } from '../fixtures/tar';
import { zip as buildZip } from '../fixtures/zip';
import { applyEdits, edits, type Edits } from './edits';
import { contents } from './members';
import { assertPrefix, assertSame, chunkSizes } from './reading';
import { target } from './target';

interface Item {
  name: string;
  content: Buffer;
  endsAtDescriptor?: boolean;
}

const names = fc.stringMatching(/^[a-cé日]{1,4}(\/[a-c]{1,3}){0,2}$/);
const maxReadSize = 1024 * 1024;

/** Undefined for a file of another format. */
export async function readArchive(bytes: Buffer) {
  const file = await open(bytes).catch((error) => {
    if (!(error instanceof DamageError)) throw error;
  });
  if (!file) return undefined;
  const problems: Problem[] = [];
  const entries = [];
  for await (const entry of file.entries({ onProblem: (problem) => problems.push(problem) })) {
    const { path, type, size } = entry;
    let isSound = true;
    const onProblem = ({ severity }: Problem) => (isSound &&= severity !== 'error');
    const content = type === 'file' ? await entry.read({ length: maxReadSize, onProblem }) : Buffer.alloc(0);
    if (isSound && type === 'file')
      assert.equal(content.length, Math.min(size, maxReadSize), `size of ${path}`);
    entries.push({ path, type, size, content, isSound });
  }
  const hasError = problems.some(({ severity }) => severity === 'error');
  return { format: file.format, entries, kinds: problems.map(({ kind }) => kind), hasError };
}

type Archive = NonNullable<Awaited<ReturnType<typeof readArchive>>>;

/** An intact archive gives its items, and one that was only cut gives the start of them. */
function compareWithItems(archive: Archive | undefined, items: Item[], list: Edits): void {
  if (list.length === 0) assert.deepEqual([archive?.entries.length, archive?.kinds], [items.length, []]);
  if (list.some(({ kind }) => kind !== 'cut')) return;
  for (const [index, { path, content, isSound }] of archive?.entries.entries() ?? []) {
    assert.equal(path, items[index].name);
    assert.ok(isSound || list.length > 0);
    // Nothing says where a stored zip entry ends when its descriptor is cut, so that piece counts as content.
    const end = items[index].endsAtDescriptor && !isSound ? items[index].content.length : undefined;
    (isSound ? assertSame : assertPrefix)(content.subarray(0, end), items[index].content);
  }
}

const tarItems = fc
  .tuple(names, contents(400), fc.constantFrom('plain', 'pax', 'long', 'sparse'))
  .map(([name, content, form]): Item & { stored: TarItem[] } => {
    const body = { name: 'short', content };
    if (form === 'plain') return { name, content, stored: [{ name, content }] };
    if (form === 'long') return { name, content, stored: [{ name: 'L', type: 'L', content: name }, body] };
    if (form === 'pax')
      return { name, content, stored: [pax({ path: name, size: `${content.length}` }), body] };
    const map = { 'GNU.sparse.size': `${content.length + 9}`, 'GNU.sparse.map': `9,${content.length}` };
    const filled = Buffer.concat([Buffer.alloc(9), content]);
    return { name, content: filled, stored: [pax({ 'GNU.sparse.name': name, ...map }), body] };
  });

/** Sets the checksum of each block that has a header's magic. */
function withRightChecksums(bytes: Buffer): Buffer {
  for (let at = 0; at + 512 <= bytes.length; at += 512) {
    const block = bytes.subarray(at, at + 512);
    if (block.toString('latin1', 257, 262) !== 'ustar') continue;
    const sum = block.fill(' ', 148, 156).reduce((total, byte) => total + byte, 0);
    block.write(sum.toString(8).padStart(7, '0'), 148);
  }
  return bytes;
}

/** Beyond the items, the reader that jumps, the one behind gzip and the one on a pipe must agree. */
export const tar = target(
  fc
    .tuple(
      fc.array(tarItems, { minLength: 1, maxLength: 4 }),
      edits(...'LKxgS1257', '77777777777', '99999', '-1', '\n'),
      fc.array(
        fc.option(fc.tuple(fc.nat(6), fc.constantFrom(0, 100, 124, 130, 134, 136, 156, 386, 482, 483))),
        {
          minLength: 3,
          maxLength: 3,
        },
      ),
      fc.boolean(),
      chunkSizes,
    )
    .map(([items, anywhere, fields, mends, chunkSize]) => {
      const list = anywhere.map((edit, index) => {
        const field = edit.kind === 'write' && fields[index];
        return field ? { ...edit, at: field[0] * 512 + field[1] } : edit;
      });
      const bytes = applyEdits(buildTar(items.flatMap(({ stored }) => stored)), list);
      const wanted = items.map(({ name, content }) => ({ name, content }));
      return { bytes: mends ? withRightChecksums(bytes) : bytes, items: wanted, list, chunkSize };
    }),
  async ({ bytes, items, list, chunkSize }) => {
    const archive = await readArchive(bytes);
    compareWithItems(archive, items, list);
    if (archive?.format !== 'tar') return 'unknown-format';
    assert.deepEqual(await readArchive(gzipSync(bytes, { level: 1 })), { ...archive, format: 'gzip' });
    const { entryCount, problems } = await verify(chunkedStream(bytes, 16 * chunkSize));
    assert.deepEqual([entryCount, problems.map(({ kind }) => kind)], [archive.entries.length, archive.kinds]);
    return archive.kinds[0] ?? 'clean';
  },
);

const zipItems = fc
  .record({
    name: names,
    content: contents(150),
    method: fc.constantFrom(8, 0),
    flags: fc.constantFrom(0x800, 0x808),
  })
  .map((item) => ({ ...item, endsAtDescriptor: item.method === 0 && item.flags === 0x808 }));

/** Beyond the items, an entry that reads without an error has content that was put in, and `verify` agrees. */
export const zip = target(
  fc
    .tuple(
      fc.array(zipItems, { minLength: 1, maxLength: 4 }),
      edits(
        'PK\x01\x02',
        'PK\x03\x04',
        'PK\x05\x06',
        'PK\x06\x07',
        'PK\x07\x08',
        [1, 0, 8, 0],
        [9],
        [93],
        [99],
      ),
      fc.array(fc.option(fc.nat(250), { freq: 2 }), { minLength: 3, maxLength: 3 }),
    )
    .map(([items, anywhere, fromEnd]) => {
      // The directory is at the end.
      const list = anywhere.map((edit, index) => ({
        ...edit,
        at: fromEnd[index] ? -fromEnd[index] : edit.at,
      }));
      return { bytes: applyEdits(buildZip(items), list), items, list };
    }),
  async ({ bytes, items, list }) => {
    const archive = await readArchive(bytes);
    compareWithItems(archive, items, list);
    if (archive?.format !== 'zip') return 'unknown-format';
    for (const { path, content, isSound } of archive.entries) {
      const isKnown = content.length === 0 || items.some((item) => item.content.equals(content));
      assert.ok(isKnown || !isSound, `${path} has other content, and no error`);
    }
    const { errorCount, problems } = await verify(bytes);
    if (errorCount === 0) assert.ok(!archive.hasError && archive.entries.every(({ isSound }) => isSound));
    return problems[0]?.kind ?? 'clean';
  },
);
