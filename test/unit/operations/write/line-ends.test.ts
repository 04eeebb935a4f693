import assert from 'node:assert/strict';
import fc from 'fast-check';
import { type LineEnd, restoreLineEnds, withLineFeeds } from '../../../../src/operations/write/line-ends';

describe('the line ends of an edited text', () => {
  const cases: [string, stored: string, edited: string, shownWith: LineEnd, saved: string][] = [
    ['stay where they are all alike', 'a\r\nb\r\n', 'a\r\nx\r\nb', '\r\n', 'a\r\nx\r\nb'],
    ['stay mixed, also on a changed line', 'a\r\nb\nc\n', 'A\nb\nc\n', '\n', 'A\r\nb\nc\n'],
    ['move with their lines', 'a\r\nb\nc\rd\ne\n', 'x\na\nc\nd\ny\ne\n', '\n', 'x\na\r\nc\rd\ny\ne\n'],
    ['stay lone CRs, also on a new line', 'a\rb\r', 'a\r\nx\r\nb\r\n', '\r\n', 'a\rx\rb\r'],
    ['are told apart on equal lines', 'p\na\r\na\nq\n', 'P\nx\na\nQ\n', '\n', 'P\nx\r\na\nQ\n'],
    ['never join a CR and an LF', 'a\rb\nc\nd\n', 'a\n\nb\nc\nd\n', '\n', 'a\r\r\nb\nc\nd\n'],
    ['change when the user chooses others', 'a\r\nb\nc\n', 'a\r\nb\r\nc\r\n', '\n', 'a\r\nb\r\nc\r\n'],
    ['are those of the editor in a text that had none', 'a', 'a\r\nb', '\r\n', 'a\r\nb'],
    ['go with the text', 'a\r\nb\n', '', '\n', ''],
  ];
  for (const [title, stored, edited, shownWith, text] of cases)
    it(title, () => assert.deepEqual(restoreLineEnds(stored, edited, shownWith), { text, isExact: true }));

  it('never change the lines, and stay on every line that was left alone', () => {
    const line = fc.record({
      end: fc.constantFrom('\n', '\r\n', '\r'),
      fate: fc.constantFrom('keep', 'keep', 'change', 'remove', 'add'),
    });
    fc.assert(
      fc.property(fc.array(line), (lines) => {
        const stored = lines.map(({ end }, at) => `<${at}>${end}`);
        const edited = lines
          .map(
            ({ fate }, at) => ({ keep: `<${at}>\n`, change: '\n', remove: '', add: `new\n<${at}>\n` })[fate],
          )
          .join('');
        const { text } = restoreLineEnds(stored.join(''), edited, '\n');
        assert.equal(withLineFeeds(text), edited);
        for (const [at, { fate }] of lines.entries())
          if (fate === 'keep' || fate === 'add') assert.ok(text.includes(stored[at]));
      }),
    );
  });

  it('survive a change of most lines of a long text, and say when too many have moved', () => {
    const lines = Array.from(
      { length: 20_000 },
      (_, at) => `${at % 4 ? 'old' : 'kept'} ${at}${at % 3 ? '\n' : '\r\n'}`,
    );
    const stored = lines.join('');
    const replaced = `first\n${stored.replaceAll('old', 'new')}`;
    assert.deepEqual(restoreLineEnds(stored, withLineFeeds(replaced), '\n'), {
      text: replaced,
      isExact: true,
    });
    const reversed = withLineFeeds(lines.reverse().join(''));
    const { text, isExact } = restoreLineEnds(stored, reversed, '\n');
    assert.deepEqual([withLineFeeds(text), isExact], [reversed, false]);
  });
});
