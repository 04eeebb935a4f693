import assert from 'node:assert/strict';
import { bytesSource } from '../../../../src/base/bytes/byte-source';
import { restartPointOf } from '../../../../src/core/seek/checkpoints';
import { decodeEntry, encodeEntry } from '../../../../src/core/seek/index-file';
import type { Snapshot } from '../../../../src/core/seek/seek-index';
import { openFile } from '../../../../src/open/open-stream';
import { lazy } from '../../../../src/platform/lazy/load';
import { numberedLines } from '../../../fixtures/content';
import { join, member } from '../../../fixtures/gzip';

describe('an index file whose CRC is right', () => {
  const file = join(member('a\n'), member(numberedLines(11_000)));

  async function encoded(change?: (snapshot: Snapshot) => unknown) {
    const { scan } = await openFile(bytesSource(file), {});
    await scan.finish();
    const snapshot = structuredClone(scan.index.snapshot()!);
    change?.(snapshot);
    const fingerprint = { size: file.length, version: '', samples: '', segments: [] };
    return Buffer.concat(encodeEntry({ fingerprint, snapshot }));
  }

  const stored = async (change: (snapshot: Snapshot) => unknown) =>
    decodeEntry(await encoded(change))?.snapshot;

  it('is refused when it is of an earlier version', async () => {
    const bytes = await encoded();
    for (const version of [4, 5]) {
      bytes.writeUInt32LE(version, 8);
      assert.equal(decodeEntry(bytes), undefined);
    }
  });

  it('is refused when a kernel whose memory it may hold has changed', async () => {
    const bytes = await encoded();
    for (const name of ['zstd-kernel', 'lzma-kernel', 'lz4-kernel'] as const) {
      const kernel = lazy(name);
      const { base64 } = kernel;
      kernel.base64 = `AAAA${base64}`;
      try {
        assert.equal(decodeEntry(bytes), undefined, name);
      } finally {
        kernel.base64 = base64;
      }
    }
    assert.ok(decodeEntry(bytes));
  });

  it('is refused when its parts contradict each other', async () => {
    assert.ok(await stored(() => undefined));
    const changes: ((snapshot: Snapshot) => unknown)[] = [
      ({ tail }) => (tail.packed.resume!.offset = file.length + 1),
      ({ tail }) => (tail.packed.resume!.skipBits = 8),
      ({ tail }) => (tail.packed.compressedOffset = file.length + 1),
      ({ tail }) => (tail.packed.member = 9),
      ({ tail }) => (tail.lineEnds = -1),
      ({ checkpoints }) => (checkpoints[0].packed.contentOffset = 2 ** 40),
      ({ members }) => members[0].fill(0xff, 0, 8),
      ({ members }) => members[0].fill(0, 8, 16),
    ];
    for (const change of changes) assert.equal(await stored(change), undefined, String(change));
  });

  it('is blamed in a plain sentence for a window that does not inflate', async () => {
    const { tail } = (await stored(({ tail }) => tail.packed.resume!.history.fill(0xff)))!;
    assert.throws(() => restartPointOf(tail), { code: 'io', message: /index in the cache is corrupt/ });
  });
});
