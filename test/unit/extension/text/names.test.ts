import assert from 'node:assert/strict';
import { joinedDocumentName, memberDocumentName } from '../../../../extension/text/names';

describe('the name of a document', () => {
  const cases: [file: string, stored: string | null, expected: string][] = [
    ['a.gz', 'data.json', 'data.json'],
    ['app.log.GZ', null, 'app.log'],
    ['src.tgz', null, 'src.tar'],
    ['a.txt.gz', '../../etc/passwd', 'passwd'],
    ['a.txt.gz', 'C:\\dir\\b.csv', 'b.csv'],
    ['a.txt.gz', '..', 'a.txt'],
    ['a.txt.gz', 'dir/', 'a.txt'],
    ['a.gz', 'b\n\u202e.txt', 'b__.txt'],
    ['a.gz', 'inner.csv.bgz.gz ', 'inner.csv'],
    ['a.gz', `${'x'.repeat(5000)}.json`, `${'x'.repeat(115)}.json`],
    ['.gz', '', 'content'],
  ];
  for (const [file, stored, expected] of cases) {
    it(`is ${expected.slice(-20)} for ${JSON.stringify(stored?.slice(-20))} in ${file}`, () => {
      assert.equal(memberDocumentName(file, stored), expected);
    });
  }

  it('comes from the file when members are joined, and borrows only a missing extension', () => {
    assert.equal(joinedDocumentName('all.log.gz', 'a.json'), 'all.log');
    assert.equal(joinedDocumentName('all.gz', 'a.json'), 'all.json');
    assert.equal(joinedDocumentName('all.gz', 'a.gz'), 'all');
  });
});
