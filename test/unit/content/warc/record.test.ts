import assert from 'node:assert/strict';
import { unchunk } from '../../../../src/content/warc/chunked';
import { parseRecord, recordLabel } from '../../../../src/content/warc/record';
import { join } from '../../../fixtures/gzip';
import { chunked, record, response } from '../../../fixtures/warc';

function labelOf(bytes: Buffer | string): string | undefined {
  const found = parseRecord(Buffer.from(bytes), bytes.length);
  return found && recordLabel(found);
}

describe('a WARC record', () => {
  // prettier-ignore
  const cases: [string, Buffer | string, string | undefined][] = [
    ['a response', response('http://a/', 'x', {}, '404 Not Found'), 'response 404 http://a/'],
    ['a URI in angle brackets', record('request', '<http://a/>', 'GET / HTTP/1.1\r\n\r\n'), 'request http://a/'],
    ['odd case, a folded line and bare LFs', 'WARC/1.0\nwarc-TYPE:Resource\nWARC-Target-Uri:\n\t http://a/é\ncontent-length: 0\n\n', 'resource http://a/é'],
    ['an interim response', record('response', 'http://a/', 'HTTP/1.1 100 Continue\r\n\r\nHTTP/2 201\r\n\r\n'), 'response 201 http://a/'],
    ['a response that is not HTTP', record('response', 'dns:a', '20250310\na. 60 IN A 192.0.2.1'), 'response dns:a'],
    ['a stored file that quotes HTTP', record('resource', 'file:a', 'HTTP/1.1 200 OK\r\n\r\n'), 'resource file:a'],
    ['two records in one member', join(record('warcinfo', null, ''), response('http://a/', '')), undefined],
    ['other text', 'WARC/1.0 is a format\n\n', undefined],
  ];
  for (const [title, bytes, label] of cases)
    it(`is named rightly for ${title}`, () => assert.equal(labelOf(bytes), label));

  it('never gets a wrong name when it is cut at any length', () => {
    const whole = response('http://a/b', 'body', { Server: 's' });
    const labels = new Set(Array.from(whole, (_, length) => labelOf(whole.subarray(0, length))));
    assert.deepEqual([...labels], [undefined, 'response http://a/b', 'response 200 http://a/b']);
  });

  it('has chunks that give a true prefix, and say so, when they are cut at any length', () => {
    const text = 'some text\r\n0\r\n in several chunks';
    const whole = chunked(text);
    for (let length = 3; length < whole.length - 2; length++) {
      const joined = unchunk(whole.subarray(0, length));
      assert.equal(joined?.ending, 'cut');
      assert.ok(text.startsWith(joined.bytes.toString()));
    }
  });
});
