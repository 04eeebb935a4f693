import assert from 'node:assert/strict';
import { cutRuns, type Run, runsOf } from '../../../../extension/webview/viewer/text/runs';

const outline = (runs: Run[]) => runs.map(({ start, text, kind }) => [start, text, ...(kind ? [kind] : [])]);

describe('The runs of a row', () => {
  it('leave colour codes out, and keep the columns of the stored text', () => {
    const runs = runsOf('a\x1b[1mb\x1b[m\x1b[Kc', false);
    assert.deepEqual(outline(runs), [
      [0, 'a'],
      [5, 'b'],
      [12, 'c'],
    ]);
    assert.deepEqual(
      runs.map(({ style }) => style?.bold),
      [undefined, true, undefined],
    );
  });

  it('show controls, direction marks and other escapes, but leave a tab', () => {
    assert.deepEqual(outline(runsOf('\0\x07\t\u202e\x1b[2J', false)), [
      [0, '␀␇', 'control'],
      [2, '\t'],
      [3, '<U+202E>', 'control'],
      [4, '␛', 'control'],
      [5, '[2J'],
    ]);
  });

  it('set the level apart only when asked', () => {
    assert.deepEqual(outline(runsOf('a INFO b', true)), [
      [0, 'a '],
      [2, 'INFO', 'info'],
      [6, ' b'],
    ]);
    assert.deepEqual(outline(runsOf('a INFO b', false)), [[0, 'a INFO b']]);
  });

  it('are cut at any columns, with a spelled-out character whole', () => {
    const parts = cutRuns(runsOf('abcd\u202eefg', false), 1, 7, [0, 2, 2, 6, Infinity]);
    assert.deepEqual(
      parts.map(({ text }) => text),
      ['b', 'cd', '<U+202E>', 'e', 'f'],
    );
  });
});
