import assert from 'node:assert/strict';
import fc from 'fast-check';
import { decodeAddress, encodeAddress } from '../../../../extension/documents/address';
import { allRows } from '../../../../worker/protocol';

describe('gzlens: URIs', () => {
  it('keep the form that stored tabs depend on', () => {
    const address = { source: 'file:///logs/app.log.gz', member: 2, layers: 1 };
    assert.deepEqual(encodeAddress(address, 'logs/app.log.gz', 'app.log'), {
      scheme: 'gzlens',
      path: '/logs/app.log.gz/layer 2/member 2/app.log',
      query: 'source=file%3A%2F%2F%2Flogs%2Fapp.log.gz&layers=1&member=2',
    });
  });

  it('say which part an excerpt is, and carry it', () => {
    const excerpt = { offset: 5_000_000_000, length: 100, encoding: 'utf16le' };
    const address = { source: 'file:///a.gz', layers: 0, excerpt };
    const { path, query } = encodeAddress(address, 'a.gz', 'a');
    assert.equal(path, '/a.gz/bytes 5,000,000,000 to 5,000,000,099/a');
    assert.equal(query, 'source=file%3A%2F%2F%2Fa.gz&offset=5000000000&length=100&encoding=utf16le');
    assert.deepEqual(decodeAddress(query), address);
  });

  it('carry a body and a formatted excerpt, and still ignore formatted=1 for an excerpt', () => {
    const whole = { source: 'file:///a.gz', layers: 0 };
    const excerpt = { offset: 5, length: 9 };
    for (const address of [
      { ...whole, member: 3, body: true },
      { ...whole, excerpt, formatted: true },
    ])
      assert.deepEqual(decodeAddress(encodeAddress(address, 'a.gz', 'a').query), address);
    assert.deepEqual(decodeAddress('source=file:///a.gz&offset=5&length=9&formatted=1'), {
      ...whole,
      excerpt,
    });
  });

  it('carry filters, over all of the content or a part, and name them in one segment', () => {
    const filters = [
      { kind: 'text' as const, pattern: 'GET /a?b=%20&c', ignoreCase: true },
      { kind: 'text' as const, pattern: '5\\d+', regex: true, exclude: true },
    ];
    const address = { source: 'file:///a.gz', layers: 0, excerpt: { ...allRows, filters } };
    const { path, query } = encodeAddress(address, 'a.gz', 'a');
    assert.equal(path, '/a.gz/lines with "GET ∕a?b=%20&c", without ∕5⧵d+∕ (match case)/a');
    assert.match(query, /^source=[^&]+&filters64=[\w-]+$/);
    assert.deepEqual(decodeAddress(query), address);
    const part = { ...address, excerpt: { offset: 5, length: 10, filters } };
    assert.deepEqual(decodeAddress(encodeAddress(part, 'a.gz', 'a').query), part);
  });

  it('are refused with a filter that is not understood', () => {
    for (const json of [
      '',
      '[]',
      '[null]',
      '[{"kind":"moon"}]',
      '[{"kind":"text","pattern":"(","regex":true}]',
      '[{"kind":"text","pattern":"a","column":2}]',
    ]) {
      const query = `source=file:///a.gz&filters64=${Buffer.from(json).toString('base64url')}`;
      assert.equal(decodeAddress(query), undefined, json);
    }
  });

  it('are refused with half an excerpt, a bad one, or one in a member', () => {
    for (const keys of [
      'offset=1',
      'length=1',
      'offset=-1&length=1',
      'offset=0&length=1e3',
      'offset=99999999999999999999&length=1',
      'offset=0&length=1&encoding=',
      'offset=0&length=1&member=1',
    ]) {
      assert.equal(decodeAddress(`source=file:///a.gz&${keys}`), undefined, keys);
    }
  });

  for (const source of [
    'file:///tmp/a%20b%23c%3Fd%25e%2Bf%26member%3D9.gz',
    'file:///tmp/caf%C3%A9/日本語.gz',
    'file:///c%3A/Users/me/a.gz',
    'file://server/share/a.gz',
    'git:/repo/a.gz?{"path":"/repo/a+b&c.gz","ref":"~"}#part',
  ]) {
    it(`carry ${source} unchanged`, () => {
      const { query } = encodeAddress({ source, layers: 0 }, 'a.gz', 'a');
      assert.deepEqual(decodeAddress(query), { source, layers: 0 });
    });
  }

  it('carry any source, member and layer', () => {
    const addresses = fc.record({
      source: fc.string({ unit: 'grapheme' }).map((path) => `file:///${path}`),
      member: fc.integer({ min: 1, max: 10_000_000 }),
      layers: fc.integer({ min: 0, max: 8 }),
    });
    fc.assert(
      fc.property(addresses, (address) => {
        assert.deepEqual(decodeAddress(encodeAddress(address, 'a.gz', 'a').query), { ...address });
      }),
    );
  });

  it('have a plain path for a drive letter and for a UNC share', () => {
    const pathOf = (label: string) => encodeAddress({ source: 'file:///a', layers: 0 }, label, 'a').path;
    assert.equal(pathOf('C:\\logs\\a.gz'), '/C:/logs/a.gz/a');
    assert.equal(pathOf('\\\\server\\share\\a.gz'), '/server/share/a.gz/a');
  });

  it('have a path that starts with one slash, which is all that VS Code takes', () => {
    assert.equal(encodeAddress({ source: 'git:/', layers: 0, entry: '/etc/a' }, '/', 'a').path, '/etc/a/a');
  });

  it('ignore keys that they do not know', () => {
    assert.deepEqual(decodeAddress('other=x&source=file:///a.gz'), { source: 'file:///a.gz', layers: 0 });
  });

  it('are refused without a source, or with a bad number', () => {
    for (const query of ['', 'member=1', 'source=a.gz']) assert.equal(decodeAddress(query), undefined, query);
    for (const key of ['member=0', 'member=1.5', 'member=', 'layers=-1', 'layers=65']) {
      assert.equal(decodeAddress(`source=file:///a.gz&${key}`), undefined, key);
    }
    assert.equal(decodeAddress('source=file:///a.gz&layers=64')?.layers, 64);
  });
});
