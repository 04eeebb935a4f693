import assert from 'node:assert/strict';
import { bytesSource } from '../../../../src/base/bytes/byte-source';
import { openFile } from '../../../../src/open/open-stream';
import { textFilter } from '../../../../src/operations/search/filter';
import { readDocument } from '../../../../src/operations/view/document';
import { type ChoiceRequest, chooseDocument } from '../../../../src/operations/view/document-choice';
import { join, member } from '../../../fixtures/gzip';

const { signal } = new AbortController();
const log = Array.from(
  { length: 200_000 },
  (_, at) => `${at % 10 === 9 ? 'ERROR' : 'INFO'} ${at + 1};\n`,
).join('');
const errors = [textFilter({ pattern: 'ERROR' })];

/** The choice for a selection from the start of one text to the end of another, and what a text editor then selects. */
async function choose(content: string, from: string, to: string, request: Partial<ChoiceRequest> = {}) {
  const file = await openFile(bytesSource(member(content, { level: 1 })), {});
  const [start, end] = [content.indexOf(from), content.indexOf(to) + to.length].map((index) => {
    const offset = content.lastIndexOf('\n', index - 1) + 1;
    return { offset, column: index - offset };
  });
  const limit = request.limit ?? 1e8;
  const choice = await chooseDocument(file, { start, end, position: end.offset, limit, ...request }, signal);
  const text = Buffer.from(await readDocument(file, { excerpt: choice.excerpt, limit }, signal)).toString();
  const lines = text.split(/\r\n|\r|\n/).slice(choice.start.line, choice.end.line + 1);
  lines[lines.length - 1] = lines[lines.length - 1].slice(0, choice.end.character);
  return { ...choice, text, selected: lines.join('\n').slice(choice.start.character) };
}

describe('the document for what the viewer shows', () => {
  it('is the stored content if that fits, at the same selection', async () => {
    const { kind, excerpt, selected } = await choose(log, '70001;', ' 70002');
    assert.deepEqual([kind, excerpt, selected], ['all', undefined, '70001;\nINFO 70002']);
  });

  it('counts lone CRs as the text editor does', async () => {
    const content = '10%\r20%\r\r\nhidden\n30%\rthe word\n';
    assert.equal((await choose(content, 'word', 'word')).selected, 'word');
    const filters = [textFilter({ pattern: '%' })];
    assert.equal((await choose(content, 'word', 'word', { filters })).selected, 'word');
  });

  it('is all the filtered lines if they fit, though the content does not', async () => {
    const { kind, text, selected } = await choose(log, '70010', '70020', { filters: errors, limit: 300_000 });
    assert.deepEqual([kind, selected], ['all', '70010;\nERROR 70020']);
    assert.equal(text, log.replace(/INFO.*\n/g, ''));
  });

  it('is the selected lines of larger content', async () => {
    const { kind, lines, text } = await choose(log, '70001', '70002', { limit: 1e6 });
    assert.deepEqual(
      [kind, lines, text],
      ['selection', { first: 70_001, last: 70_002 }, 'INFO 70001;\nINFO 70002;\n'],
    );
  });

  for (const filters of [undefined, errors]) {
    it(`is else the ${filters ? 'filtered ' : ''}lines around the position, and says just which`, async () => {
      const { kind, lines, excerpt, text, selected } = await choose(log, '199990', '199990', {
        filters,
        limit: 1e5,
      });
      const numbers = text.match(/\d+/g)?.map(Number) ?? [];
      assert.deepEqual([kind, selected, lines], ['around', '199990', { first: numbers[0], last: 200_000 }]);
      assert.equal(excerpt && excerpt.offset + excerpt.length, log.length);
      assert.equal(text.includes('INFO'), !filters);
    });
  }

  it('is the lines around the position when the selection is too large', async () => {
    const { kind, lines } = await choose(log, 'INFO 1;', '150000', { limit: 6e5 });
    assert.ok(kind === 'around' && lines && lines.first > 1 && lines.first < 150_000 && lines.last > 150_000);
  });

  it('is decoded for the text editor where the encoding changes', async () => {
    const file = await openFile(
      bytesSource(member(join('plain\n', Buffer.from('\ufeffwide\n', 'utf16le')))),
      {},
    );
    const point = { offset: 6, column: 2 };
    const choice = await chooseDocument(file, { start: point, end: point, position: 6, limit: 99 }, signal);
    const bytes = await readDocument(file, { excerpt: choice.excerpt, limit: 99 }, signal);
    assert.deepEqual(
      [Buffer.from(bytes).toString(), choice.start],
      ['plain\nwide\n', { line: 1, character: 2 }],
    );
  });
});
