import assert from 'node:assert/strict';
import {
  codeSpan,
  forLabel,
  forNotification,
  shorten,
  visible,
  visibleLines,
} from '../../../../extension/text/inert';

const asSeen = (text: string) => text.replaceAll('\u200b', '');

describe('stored text', () => {
  it('shows its control and direction characters', () => {
    assert.equal(visible('a\n\x1b[0m\x7f\u0085\u202egz.é日'), 'a␊␛[0m␡<U+0085><U+202E>gz.é日');
  });

  it('keeps tabs and line ends as content, where a lone CR ends a line only without any LF', () => {
    assert.equal(visibleLines('a\tb\r\nc\rd\0\n'), 'a\tb\nc␍d␀\n');
    assert.equal(visibleLines('a\rb\r'), 'a\nb\n');
  });

  it('is no link in a notification, and reads the same', () => {
    const text = '[a](command:x) [[b]](https://example.com "t")';
    assert.doesNotMatch(forNotification(text), /\]\(/);
    assert.equal(asSeen(forNotification(text)), text);
  });

  it('is no icon in a label, and reads the same', () => {
    const text = '$(zap) \\$(sync~spin) $$(x)';
    assert.doesNotMatch(forLabel(text), /\$\(/);
    assert.equal(asSeen(forLabel(text)), text);
  });

  it('cannot end its code span', () => {
    assert.equal(codeSpan('a``b`\n\n# c'), '``` a``b`␊␊# c ```');
  });

  it('is shortened between characters', () => {
    assert.equal(shorten('😀😀😀😀', 3), '😀😀…');
    assert.equal(shorten('😀😀😀', 3), '😀😀😀');
  });
});
