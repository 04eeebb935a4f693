/** 7z, ar, cpio and a zip's rarer methods: archives that their own programs wrote, damaged. */
import assert from 'node:assert/strict';
import { crc32, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { verify } from '../../src';
import { chunkedStream } from '../fixtures/sources';
import { type ArchiveName, files, inputs, toolMade } from '../fixtures/tool-made';
import { readArchive } from './archives';
import { applyEdits, edits } from './edits';
import { chunkSizes } from './reading';
import { target } from './target';

const known = [...Object.values(files), inputs.long];

/** Sets the CRCs of a 7z's header, so that damage in it reaches the parser. */
export function withRightCrcs(bytes: Buffer): Buffer {
  if (bytes.length < 32) return bytes;
  const start = 32 + bytes.readUInt32LE(12);
  bytes.writeUInt32LE(crc32(bytes.subarray(start, start + bytes.readUInt32LE(20))), 28);
  bytes.writeUInt32LE(crc32(bytes.subarray(12, 32)), 8);
  return bytes;
}

function damaged(names: ArchiveName[], ...tokens: string[]) {
  return fc
    .tuple(
      fc.constantFrom(...names),
      edits(...tokens),
      fc.array(fc.option(fc.nat(250), { freq: 2 }), { minLength: 3, maxLength: 3 }),
    )
    .map(([name, list, fromEnd]) => ({
      bytes: applyEdits(
        toolMade(name),
        list.map((edit, index) => ({ ...edit, at: fromEnd[index] ? -fromEnd[index] : edit.at })),
      ),
      isIntact: list.length === 0,
    }));
}

/** An entry that reads without an error has content that was put in, and `verify` agrees. */
function checkedTarget(format: string, names: ArchiveName[]) {
  return target(
    fc
      .tuple(damaged(names), fc.boolean())
      .map(([file, mends]) => ({ ...file, mends: mends && format === '7z' })),
    async ({ bytes, isIntact, mends }) => {
      const archive = await readArchive(mends ? withRightCrcs(Buffer.from(bytes)) : bytes);
      if (archive?.format !== format) return 'unknown-format';
      // A header with the right CRC may have lost those of its entries.
      for (const { path, content, isSound } of mends ? [] : archive.entries)
        assert.ok(
          !isSound || known.some((each) => each.equals(content)),
          `${path} has other content, and no error`,
        );
      const { errorCount, problems } = await verify(mends ? withRightCrcs(Buffer.from(bytes)) : bytes);
      if (isIntact) assert.deepEqual(problems, []);
      if (errorCount === 0) assert.ok(!archive.hasError && archive.entries.every(({ isSound }) => isSound));
      return problems[0]?.kind ?? 'clean';
    },
  );
}

/** The reader that jumps, the one behind gzip and the one on a pipe must agree. */
function sequentialTarget(format: string, names: ArchiveName[], ...tokens: string[]) {
  return target(
    fc.tuple(damaged(names, ...tokens), chunkSizes).map(([file, chunkSize]) => ({ ...file, chunkSize })),
    async ({ bytes, isIntact, chunkSize }) => {
      const archive = await readArchive(bytes);
      if (isIntact) assert.deepEqual(archive?.kinds, []);
      if (archive?.format !== format) return 'unknown-format';
      assert.deepEqual(await readArchive(gzipSync(bytes, { level: 1 })), { ...archive, format: 'gzip' });
      const { entryCount, problems } = await verify(chunkedStream(bytes, chunkSize));
      assert.deepEqual(
        [entryCount, problems.map(({ kind }) => kind)],
        [archive.entries.length, archive.kinds],
      );
      return archive.kinds[0] ?? 'clean';
    },
  );
}

export const archiveTargets = {
  '7z': checkedTarget('7z', ['plain-header.7z', 'stored.7z', 'solid.7z', 'bcj2.7z', 'bzip2.7z']),
  'zip-methods': checkedTarget('zip', ['bzip2.zip', 'lzma.zip', 'xz.zip']),
  ar: sequentialTarget('ar', ['gnu.ar', 'bsd.ar'], '//', '/99', '#1/9', '`\n'),
  cpio: sequentialTarget(
    'cpio',
    ['newc.cpio', 'crc.cpio', 'odc.cpio', 'bin.cpio', 'links.cpio'],
    '070701',
    'FFFFFFFF',
    '\x1f\x8b',
  ),
};
