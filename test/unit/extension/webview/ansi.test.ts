import assert from 'node:assert/strict';
import { type AnsiStyle, applyCodes } from '../../../../extension/webview/viewer/text/ansi';

const themed = (name: string) => `var(--vscode-terminal-ansi${name})`;

describe('ANSI codes', () => {
  const cases: [string, string, AnsiStyle][] = [
    [
      'take the first eight colours from the theme',
      '31;42',
      { color: themed('Red'), background: themed('Green') },
    ],
    [
      'take the bright ones too',
      '97;100',
      { color: themed('BrightWhite'), background: themed('BrightBlack') },
    ],
    ['pick from the colour cube', '38;5;208', { color: 'rgb(255 135 0)' }],
    ['pick from the greys', '48;5;255', { background: 'rgb(238 238 238)' }],
    [
      'give a colour by its channels, and go on after it',
      '38;2;1;2;3;1',
      { color: 'rgb(1 2 3)', bold: true },
    ],
    ['may use colons, with a colour space', '38:2::1:2:3', { color: 'rgb(1 2 3)' }],
    ['give no colour when a channel is too large', '38;2;1;2;300', { color: undefined }],
    ['give no colour when cut short', '38;5', { color: undefined }],
    ['never hide text or make it blink', '8;5', {}],
  ];
  for (const [behaviour, codes, style] of cases) {
    it(behaviour, () => assert.deepEqual(applyCodes({}, codes), style));
  }

  it('add to the style before them, until a reset', () => {
    assert.deepEqual(applyCodes({ italic: true }, '4'), { italic: true, underline: true });
    assert.deepEqual(applyCodes({ italic: true }, '0;1'), { bold: true });
    assert.deepEqual(applyCodes({ italic: true }, ''), {});
  });
});
