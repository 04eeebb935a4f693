import assert from 'node:assert/strict';
import { memberAt, startsByLine } from '../../../../extension/documents/positions';

// Member 2 starts inside a line; member 3 is empty.
const layout = {
  firstMember: 1,
  lines: Uint32Array.of(0, 0, 4, 4),
  characters: Uint32Array.of(0, 8, 0, 0),
  problems: [],
};

describe('positions in a document', () => {
  it('tell two members on one line apart', () => {
    assert.deepEqual(memberAt(layout, { line: 0, character: 7 }), { member: 1, line: 0 });
    assert.deepEqual(memberAt(layout, { line: 0, character: 8 }), { member: 2, line: 0 });
    assert.deepEqual(memberAt(layout, { line: 3, character: 0 }), { member: 2, line: 0 });
  });

  it('never fall in an empty member that another follows', () => {
    assert.deepEqual(memberAt(layout, { line: 4, character: 0 }), { member: 4, line: 4 });
  });

  it("count from a member's own number in its document", () => {
    assert.equal(memberAt({ ...layout, firstMember: 7 }, { line: 0, character: 0 })?.member, 7);
  });

  it('are in no member when there is none', () => {
    assert.equal(memberAt({ ...layout, lines: new Uint32Array() }, { line: 0, character: 0 }), undefined);
  });

  it('group starts by line, up to a limit', () => {
    assert.deepEqual(startsByLine(layout, 3), [
      { line: 0, first: 1, last: 2 },
      { line: 4, first: 3, last: 3 },
    ]);
  });
});
