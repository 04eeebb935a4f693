/** xz, lzma, bzip2, lz4, brotli and `.Z`: files that their own programs wrote, joined and damaged. */
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { checkRestartPoints } from '../fixtures/passes';
import { contentOf, type StreamName, streams, toolMade } from '../fixtures/tool-made';
import { applyEdits, edits } from './edits';
import { assertPrefix, assertSame, chunkSizes, readEveryWay } from './reading';
import { target } from './target';

/** Every way of reading agrees. Where the format has checksums, content that comes without an error is right. */
function streamTarget(suffix: string, { maxMembers = 3, isChecked = false } = {}) {
  const names = Object.keys(streams).filter((name) => name.endsWith(suffix)) as StreamName[];
  const first = toolMade(names[0]);
  const options = { brotli: suffix === '.br' };
  return target(
    fc
      .tuple(
        fc.array(fc.constantFrom(...names), { minLength: 1, maxLength: maxMembers }),
        edits(first.subarray(0, 4), first.subarray(0, 12), first.subarray(-12), Buffer.alloc(70)),
        chunkSizes,
      )
      .map(([parts, list, chunkSize]) => ({
        bytes: applyEdits(Buffer.concat(parts.map(toolMade)), list),
        parts,
        list,
        chunkSize,
      })),
    async ({ bytes, parts, list, chunkSize }) => {
      if (bytes.length === 0) return 'empty';
      const { content, problems, members, outcome } = await readEveryWay(bytes, chunkSize, options);
      const whole = Buffer.concat(parts.map(contentOf));
      if (list.length === 0) assert.deepEqual([problems, content.length], [[], whole.length]);
      if (list.every(({ kind }) => kind === 'cut')) assertPrefix(content, whole);
      if (outcome === 'unknown-format') return outcome;
      await checkRestartPoints(bytes, options);
      for (const { status, trailer, contentOffset, size } of isChecked ? members : []) {
        if (status !== 'ok' || !trailer || size === 0) continue;
        const own = content.subarray(contentOffset, contentOffset + size);
        assertSame(own, parts.map(contentOf).find(({ length }) => length === size) ?? Buffer.alloc(0));
      }
      return outcome;
    },
  );
}

export const streamTargets = {
  xz: streamTarget('.xz', { isChecked: true }),
  lzma: streamTarget('.lzma'),
  bzip2: streamTarget('.bz2', { isChecked: true }),
  lz4: streamTarget('.lz4', { isChecked: true }),
  brotli: streamTarget('.br', { maxMembers: 1 }),
  compress: streamTarget('.Z', { maxMembers: 1 }),
};
