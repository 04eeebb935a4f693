import assert from 'node:assert/strict';
import { inDiffOrder, versionsTitle } from '../../../../extension/compare/diff-order';

describe('the order of two pages in a diff', () => {
  const file = (path: string) => ({ scheme: 'file', path, query: '' });
  const git = (ref: string) => ({
    scheme: 'git',
    path: '/repo/a.gz',
    query: JSON.stringify({ path: '/repo/a.gz', ref }),
  });
  const commit = '0123456789'.repeat(4);
  const cases = [
    ['a.gz ↔ ba.gz', file('/x/a.gz'), file('/x/ba.gz')],
    ['…\\old\\a.gz ↔ …\\new\\a.gz', file('/c:/old/a.gz'), file('/c:/new/a.gz')],
    ['a.gz (Working Tree)', git('~'), file('/repo/a.gz')],
    ['a.gz (Index)', git('HEAD'), git('')],
    ['a.gz ↔ a.gz', git(`${commit}^`), git(commit)],
    ['b.gz ↔ a.gz', file('/b.gz'), git('HEAD')],
  ] as const;
  it('is named in the title of two versions in Git', () => {
    assert.equal(versionsTitle([git('~'), file('/repo/a.gz')]), 'a.gz (Index ↔ Working Tree)');
    assert.equal(versionsTitle([git(`${commit}^`), git(commit)]), 'a.gz (0123456^ ↔ 0123456)');
    assert.equal(versionsTitle([file('/a.gz'), file('/b.gz')]), undefined);
  });
  for (const [label, original, modified] of cases) {
    it(`is found for "${label}", whichever was opened first`, () => {
      assert.deepEqual(inDiffOrder([original, modified], label), [original, modified]);
      assert.deepEqual(inDiffOrder([modified, original], label), [original, modified]);
    });
  }
});
