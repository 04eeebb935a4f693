import assert from 'node:assert/strict';
import { runsOf } from '../../../../extension/webview/viewer/text/runs';
import { caretStops, lineStarts } from '../../../../extension/webview/viewer/text/wrap';

function wrapped(text: string, width: number): string[] {
  const starts = lineStarts(runsOf(text, false), width, 4);
  return starts.map((start, index) => text.slice(start, starts[index + 1]));
}

describe('Word wrap', () => {
  const cases: [string, string[]][] = [
    ['gives an empty row one line', ['']],
    ['breaks after a space', ['one ', 'three']],
    ['lets one space hang over the edge', ['sixsix ', 'two']],
    ['breaks a word that is wider than the line', ['a ', 'abcdef', 'gh']],
    ['counts a wide character as two cells', ['日本語', '🎉🎉🎉', '!']],
    ['counts a tab to its stop', ['a\t', 'bcd']],
    ['counts neither colour codes nor combining marks', ['\x1b[31mabcdee\u0301', 'f']],
  ];
  for (const [behaviour, lines] of cases) {
    it(behaviour, () => assert.deepEqual(wrapped(lines.join(''), 6), lines));
  }
});

describe('The caret', () => {
  it('never stops inside a character or a colour code', () => {
    const text = '\x1b[1ma🎉e\u0301\x1b[mz';
    assert.deepEqual(caretStops(runsOf(text, false), text.length), [0, 5, 7, 12, 13]);
  });
});
