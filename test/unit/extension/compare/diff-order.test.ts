import assert from 'node:assert/strict';
import { inDiffOrder } from '../../../../extension/compare/diff-order';

describe('the order of two pages in a diff', () => {
  const file = (path: string) => ({ scheme: 'file', path });
  const git = { scheme: 'git', path: '/repo/a.gz' };
  const cases = [
    ['a.gz ↔ ba.gz', file('/x/a.gz'), file('/x/ba.gz')],
    ['…\\old\\a.gz ↔ …\\new\\a.gz', file('/c:/old/a.gz'), file('/c:/new/a.gz')],
    ['a.gz (Working Tree)', git, file('/repo/a.gz')],
    ['b.gz ↔ a.gz', file('/b.gz'), git],
  ] as const;
  for (const [label, original, modified] of cases) {
    it(`is found for "${label}", whichever was opened first`, () => {
      assert.deepEqual(inDiffOrder([original, modified], label), [original, modified]);
      assert.deepEqual(inDiffOrder([modified, original], label), [original, modified]);
    });
  }
});
