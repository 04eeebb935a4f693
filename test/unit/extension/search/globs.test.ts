import assert from 'node:assert/strict';
import { compileGlobs } from '../../../../extension/search/globs';

const alone = new Set<string>();

describe('An exclude pattern', () => {
  const cases: [glob: string, matched: string[], missed: string[]][] = [
    ['**/node_modules', ['node_modules', 'a/b/node_modules'], ['my_node_modules', 'node_modules.gz']],
    ['old', ['old'], ['a/old', 'older']],
    ['./old/', ['old'], ['a/old']],
    ['old/**', ['old', 'old/a/b.gz'], ['older/a.gz']],
    ['**', ['a.gz', 'a/b.gz'], []],
    ['*.gz', ['a.gz', '.gz'], ['a/b.gz', 'agz']],
    ['a/**/b.gz', ['a/b.gz', 'a/x/y/b.gz'], ['a/xb.gz']],
    ['**/*.{tgz,{js,css}.gz}', ['a.tgz', 'x/a.css.gz'], ['a.gz']],
    ['{**/tmp,out/**}', ['a/tmp', 'tmp', 'out/a/b'], ['a/out/b']],
    ['app.?.[0-4].gz', ['app.x.3.gz'], ['app.x.5.gz', 'app./.3.gz']],
    ['[!a]*', ['b.gz'], ['a.gz']],
    ['a+(1),$[.gz', ['a+(1),$[.gz'], ['aa1.gz']],
    ['{a', [], ['a', '{a']],
  ];
  for (const [glob, matched, missed] of cases) {
    it(`${glob} matches ${matched.join(' and ') || 'nothing'}`, () => {
      const test = compileGlobs({ [glob]: true });
      assert.deepEqual(
        [...matched, ...missed].filter((path) => test(path, alone)),
        matched,
      );
    });
  }

  it('does nothing when it is switched off', () => {
    assert.equal(compileGlobs({ '*.gz': false })('a.gz', alone), false);
  });

  it('with a condition applies only beside the sibling that it names', () => {
    const test = compileGlobs({ '**/*.gz': { when: '$(basename)' } });
    assert.equal(test('site/app.js.gz', new Set(['app.js', 'app.js.gz'])), true);
    assert.equal(test('site/app.js.gz', new Set(['app.js.gz'])), false);
  });
});
