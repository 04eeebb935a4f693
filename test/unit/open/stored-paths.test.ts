import assert from 'node:assert/strict';
import { open } from '../../../src';
import { gzlens } from '../../fixtures/cli';
import { member } from '../../fixtures/gzip';
import { text } from '../../fixtures/sources';
import { tar } from '../../fixtures/tar';
import { zip } from '../../fixtures/zip';

const link = (name: string, target: string) => ({ name, type: '2', link: target });

async function read(archive: Buffer, path: string) {
  return text(await (await (await open(archive)).entry(path)).read());
}

describe('the path of an entry', () => {
  const [typed, stored] = ['se\u00f1al', 'sen\u0303al'];

  it('is found in another normal form, also as a folder or a container on the way', async () => {
    const archive = zip({ [`${stored}/${stored}.zip`]: zip({ [typed]: 'inner' }), [stored + '.txt']: 'one' });
    assert.equal(await read(archive, `${typed}.txt`), 'one');
    assert.equal(await read(archive, `${typed}/${typed}.zip/${stored}`), 'inner');
    assert.equal(await read(zip({ [typed]: 'exact', [stored]: 'other' }), typed), 'exact');
  });

  it('may have backslashes, unless a name holds them', async () => {
    const archive = tar({
      'dir/a.txt': 'one',
      'dir/b.zip': zip({ 'x/y': 'two' }),
      'c\\d': 'own',
      'c/d': 'other',
    });
    const found = await Promise.all(
      ['dir\\a.txt', '.\\dir\\b.zip\\x\\y', 'c\\d'].map((path) => read(archive, path)),
    );
    assert.deepEqual(found, ['one', 'two', 'own']);
  });

  const linked = tar([
    { name: 'usr/lib/a', content: 'one' },
    { name: 'usr/lib/b.gz', content: member('two') },
    link('lib', 'usr/lib'),
    link('usr/lib/latest', '../../lib/../lib/a'),
    link('layer.gz', './lib/b.gz'),
    link('up', 'lib/../../../outside'),
    link('rooted', '/usr/lib/a'),
    link('circle', 'circle'),
    link('dangling', 'nowhere'),
  ]);

  it('follows links that stay inside the archive', async () => {
    const found = await Promise.all(['lib/a', 'lib/latest', 'layer.gz/b'].map((path) => read(linked, path)));
    assert.deepEqual(found, ['one', 'one', 'two']);
    const { type, linkTarget } = await (await open(linked)).entry('lib/latest');
    assert.deepEqual([type, linkTarget], ['symlink', '../../lib/../lib/a']);
  });

  it('refuses a link that leaves the archive, goes in a circle or leads nowhere', async () => {
    const causes = {
      up: /outside the archive/,
      rooted: /outside the archive/,
      circle: /circle/,
      dangling: /no entry/,
    };
    for (const [path, message] of Object.entries(causes))
      await assert.rejects(read(linked, path), { code: 'not-found', message });
  });

  it("follows a zip's link on the command line", () => {
    const input = zip([
      { name: 'a', content: 'one' },
      { name: 'b', content: 'a', mode: 0o120777 },
    ]);
    assert.equal(gzlens(['cat', '-', '--entry', 'b'], { input }).out, 'one');
  });

  it("reads a zip link's target in the code page of the names", () => {
    const name = Buffer.from([0x8e, 0xe2, 0xe7, 0xa5, 0xe2]);
    const input = zip([
      { name, content: 'one' },
      { name: 'b', content: name, mode: 0o120777 },
    ]);
    assert.equal(gzlens(['cat', '-', '--entry', 'b'], { input }).out, 'one');
  });

  it('names the format of an entry that it cannot go through', () =>
    assert.rejects(read(tar({ 'a.rar': 'Rar!\x1a\x07\0' }), 'a.rar/b'), /a RAR archive/));
});
