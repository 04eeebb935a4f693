import assert from 'node:assert/strict';
import { memberLine, memberMarkdown } from '../../../../extension/text/member-markdown';
import type { Field, MemberDetail } from '../../../../worker/protocol';

const markdownOf = (fields: Field[], problems: object[] = []) =>
  memberMarkdown({ title: 'Gzip member', isEntry: false, number: 1200, fields, problems } as MemberDetail);

describe("a member's hover", () => {
  it('puts every value and message in a code span', () => {
    const fields = [
      { label: 'Name', value: '[a](command:x)' },
      { label: 'Extra *_', value: '`|\n' },
    ];
    assert.equal(
      markdownOf(fields, [{ severity: 'error', message: 'Member 1 (<b>) ends early' }]),
      '**Gzip member 1,200**\n\nName: ` [a](command:x) `  \n` Extra *_ `: `` `|␊ ``\n\n**Error:** ` Member 1 (<b>) ends early `',
    );
  });

  it('has a form of one short line, which names damage', () => {
    const lineOf = (detail: object) =>
      memberLine({ title: 'Gzip member', number: 2, size: 2048, status: 'ok', ...detail } as MemberDetail);
    assert.equal(lineOf({ name: null }), '**Gzip member 2** · 2 KiB');
    assert.equal(
      lineOf({ name: `a\n${'b'.repeat(99)}`, status: 'truncated' }),
      `**Gzip member 2** · \` a␊${'b'.repeat(27)}… \` · Truncated`,
    );
  });

  it('stays small whatever the header holds', () => {
    const markdown = markdownOf(Array(1000).fill({ label: 'Comment', value: 'x'.repeat(1 << 20) }));
    assert.ok(markdown.length < 10_000);
    assert.match(markdown, /976 more in the overview$/);
  });
});
