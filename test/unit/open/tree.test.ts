import assert from 'node:assert/strict';
import type { EntryFacts } from '../../../src/base/entry';
import { EntryTree, treeNamesOf } from '../../../src/open/tree';

describe("an archive's tree", () => {
  it('gives each entry a place of its own, which is harmless on every system', () => {
    const tree = new EntryTree();
    const paths = ['../a', '..\\..\\a', '.vscode/tasks.json', 'a\nb', 'a_b'];
    assert.deepEqual(
      paths.map((path) => treeNamesOf(tree.add({ path, type: 'file' } as EntryFacts)).join('/')),
      ['__/a', '.._.._a', '.vscode_/tasks.json', 'a_b', 'a_b (2)'],
    );
  });
});
