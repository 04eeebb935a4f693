import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  decodeAddress,
  encodeAddress,
  encodeEntryAddress,
  pathOfSibling,
} from '../../../../extension/documents/address';
import { stored, uriString } from '../../../fixtures/uris';

const awkward = fc.constantFrom(
  ...'%#?&+= :é語\n',
  '%20',
  '%2F',
  '%25',
  '%zz',
  '&depth=1',
  '&member=2',
  'a',
  '.zip',
);
const name = fc.string({ unit: awkward, minLength: 1, maxLength: 5 });
const names = fc.array(name, { minLength: 1, maxLength: 3 }).map((parts) => parts.join('/'));
const places = fc.constantFrom(
  ['file://', '/'],
  ['file://', '/C:/'],
  ['file://server', '/share/'],
  ['vscode-remote://ssh-remote%2Bhost', '/home/'],
  ['vscode-vfs://github', '/owner/'],
);
const archives = fc
  .tuple(places, names)
  .map(([[origin, top], rest]) => ({ source: uriString(origin, top + rest), path: top + rest }));

const entryBelow = ({ path, query }, entry: string) => decodeAddress(query, `${path}/${entry}`);

/** The form that older workspace files hold, and that the manual gives to other programs. */
function escapedRoot(source: string, path: string) {
  const depth = String(path.split('/').length - 1);
  return { path, query: new URLSearchParams({ source, depth }).toString() };
}

describe('a gzlens: URI that VS Code has stored', () => {
  it('is the same URI again, for the root of any archive, and leads to any entry', () => {
    fc.assert(
      fc.property(archives, names, ({ source, path }, entry) => {
        const root = encodeEntryAddress(source, path, '');
        assert.deepEqual(stored(root), root);
        assert.deepEqual(entryBelow(root, entry), { source, layers: 0, entry });
        assert.deepEqual(encodeEntryAddress(source, path, entry), { ...root, path: `${root.path}/${entry}` });
      }),
      { numRuns: 1000 },
    );
  });

  it('names its source in plain where it can', () => {
    const rootOf = (path: string) => encodeEntryAddress(uriString('file://', path), path, '');
    assert.equal(rootOf('/C:/My Files/café.zip').query, 'source=file:///c:/My Files/café.zip&depth=3');
    assert.deepEqual(rootOf('/a#%20.zip'), {
      scheme: 'gzlens',
      path: '/a#％20.zip',
      query: 'source64=ZmlsZTovLy9hJTIzJTI1MjAuemlw&depth=1',
    });
  });

  it('keeps a source that has a query of its own', () => {
    const source = 'git:/repo/a.zip?%7B%22ref%22%3A%22HEAD%22%7D';
    for (const root of [encodeEntryAddress(source, '/repo/a.zip', ''), escapedRoot(source, '/repo/a.zip')])
      assert.deepEqual(entryBelow(stored(root), 'b'), { source, layers: 0, entry: 'b' });
  });

  it('opens when it was built with URLSearchParams, before and after it is stored', () => {
    fc.assert(
      fc.property(archives, names, ({ source, path }, entry) => {
        const root = escapedRoot(source, path);
        for (const uri of [root, stored(root)])
          assert.deepEqual(entryBelow(uri, entry), { source, layers: 0, entry });
      }),
      { numRuns: 1000 },
    );
  });

  it('opens when that was stored twice, as Save Workspace As does', () => {
    for (const path of [
      '/C#/a.zip',
      '/what?.zip',
      '/100%.zip',
      '/a&member=2.zip',
      '/c++/é b.zip',
      '/C:/a#.zip',
    ]) {
      const source = uriString('file://', path);
      const root = stored(stored(escapedRoot(source, path)));
      assert.deepEqual(entryBelow(root, 'b'), { source, layers: 0, entry: 'b' });
    }
  });

  it('still names the same document', () => {
    fc.assert(
      fc.property(archives, names, ({ source, path }, entry) => {
        const address = { source, entry, layers: 1, member: 2 };
        const uri = stored(encodeAddress(address, path, 'name'));
        assert.deepEqual(decodeAddress(uri.query, uri.path), address);
      }),
    );
  });

  it('gives the path of another entry under the same root', () => {
    assert.equal(pathOfSibling('/x/a.zip/d/e', 'd/e', 'f'), '/x/a.zip/f');
    assert.equal(pathOfSibling('/x/a.zip', '', 'd/f'), '/x/a.zip/d/f');
    assert.equal(pathOfSibling('/x/a.zip/d', 'd', ''), '/x/a.zip');
  });
});
