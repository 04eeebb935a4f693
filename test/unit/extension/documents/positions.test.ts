import assert from 'node:assert/strict';
import { memberAt, placeOfProblem, startsByLine } from '../../../../extension/documents/positions';
import type { Problem } from '../../../../worker/protocol';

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

describe('the place of a problem', () => {
  const place = (kind: Problem['kind'], member: number | null, line: number, character: number) =>
    placeOfProblem(layout, { problem: { kind, member } as Problem, line, character });

  it('is the start of its member when a checksum is wrong', () => {
    assert.deepEqual(place('crc-mismatch', 2, 4, 0), { line: 0, character: 8 });
  });

  it('is the last line of a member that broke off', () => {
    assert.deepEqual(place('truncated', 2, 4, 0), { line: 3, character: 0 });
    assert.deepEqual(place('bad-data', 4, 6, 5), { line: 6, character: 0 });
  });

  it('never lies before its member', () => {
    assert.deepEqual(place('truncated', 2, 0, 12), { line: 0, character: 8 });
    assert.deepEqual(place('truncated', 3, 4, 0), { line: 4, character: 0 });
  });

  it('is where it was found when it is outside every member', () => {
    assert.deepEqual(place('stray-bytes', null, 4, 0), { line: 4, character: 0 });
  });
});
