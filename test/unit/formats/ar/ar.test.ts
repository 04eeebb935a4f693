import assert from 'node:assert/strict';
import { search, verify } from '../../../../src';
import { kindsOf, textsOf } from '../../../fixtures/archives';
import { join } from '../../../fixtures/gzip';
import { toArray } from '../../../fixtures/sources';
import { files, toolMade } from '../../../fixtures/tool-made';

function ar(members: [name: string, content: Buffer | string][]): Buffer {
  const stored = members.map(([name, content]) =>
    join(
      `${name.padEnd(48)}${String(content.length).padEnd(10)}\`\n`,
      content,
      '\n'.repeat(content.length % 2),
    ),
  );
  return join('!<arch>\n', ...stored);
}

describe('ar', () => {
  it('gives files with long names, as GNU and BSD write them', async () => {
    const texts = {
      'a-name-of-more-than-16.txt': files['a.txt'].toString(),
      'b.bin': files['d/b.bin'].toString(),
      empty: '',
    };
    assert.deepEqual(await textsOf(toolMade('gnu.ar')), texts);
    assert.deepEqual(await textsOf(toolMade('bsd.ar')), texts);
  });

  it("leaves out the linker's tables, and reads Microsoft's names", async () => {
    const file = ar([
      ['/', 'abc'],
      ['/', 'de'],
      ['//', 'first\0dir\\second.obj\0'],
      ['/6', 'x'],
      ['#1/12', '__.SYMDEF\0\0\0y'],
    ]);
    assert.deepEqual(await textsOf(file), { 'dir\\second.obj': 'x' });
  });

  it('is searched down to the files in its compressed parts, as a Debian package is', async () => {
    const hits = await toArray(
      search(
        ar([
          ['debian-binary', '2.0\n'],
          ['data.xz', toolMade('text.xz')],
        ]),
        'line 7 ',
      ),
    );
    assert.deepEqual(
      hits.map(({ entry }) => entry),
      ['data.xz'],
    );
  });

  it('has an error wherever it is cut inside a member', async () => {
    const file = ar([
      ['/', 'abcd'],
      ['#1/4', 'namedata'],
    ]);
    for (let length = 9; length < file.length; length++)
      assert.deepEqual(
        [length, await kindsOf(file.subarray(0, length))],
        [length, length === 72 ? [] : ['truncated']],
      );
  });

  it('names a thin archive, which holds no files', async () => {
    assert.match((await verify(Buffer.from('!<thin>\n'))).problems[0].message, /thin ar archive/);
  });
});
