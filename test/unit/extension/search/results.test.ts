import assert from 'node:assert/strict';
import {
  fileNotes,
  matchLabel,
  type Outcome,
  type Stage,
  summary,
  unsearchedNotes,
} from '../../../../extension/search/results';

const match = { line: 7, offset: 0, column: 0, length: 3, preview: 'hit', previewColumn: 0 };

function outcome(count: number, rest: Partial<Outcome> = {}): Outcome {
  return { matches: Array(count).fill(match), limited: false, damage: undefined, encoding: 'utf8', ...rest };
}

function summaryOf(stage: Stage, searchedCount: number, ...outcomes: Outcome[]): string {
  return summary({ pattern: 'hit' }, { stage, fileCount: 20, searchedCount, outcomes });
}

/** The label, with its highlight in brackets. */
function marked(preview: string): string {
  const column = preview.indexOf('hit');
  const { label, highlights } = matchLabel({ ...match, preview, column, previewColumn: column });
  const [[start, end]] = highlights;
  return `${label.slice(0, start)}[${label.slice(start, end)}]${label.slice(end)}`;
}

describe('Search results', () => {
  it('keep the highlight on the match after indentation and invisible characters', () => {
    assert.equal(marked('\t  a\u202e\thit\u0007'), '7: a<U+202E> [hit]␇');
  });

  it('cut a long start of a line, and never inside a character', () => {
    assert.equal(marked(`${'😀'.repeat(30)}hit!`), `7: …${'😀'.repeat(16)}[hit]!`);
  });

  it('say how far a running search has come', () => {
    assert.equal(
      summaryOf({ kind: 'searching', name: 'b.gz', fraction: 0.5 }, 1, outcome(1)),
      '1 match for “hit” in 1 file. Searching b.gz (2 of 20): 50%',
    );
  });

  it('name the parts of a file that were not searched, also when it has no match', () => {
    const partial = outcome(0, { unsearched: { count: 3, messages: ['In old.rar: This is a RAR file.'] } });
    assert.equal(
      summaryOf({ kind: 'done' }, 20, partial),
      'No matches for “hit” in 20 files. Parts of 1 file could not be searched.',
    );
    assert.deepEqual(fileNotes(partial), ['3 parts not searched', '0 matches']);
    assert.deepEqual(unsearchedNotes(partial), [
      'In old.rar: This is a RAR file.',
      '2 more could not be searched.',
    ]);
  });

  it('never pass for complete after a cancellation, a limit or a failure', () => {
    assert.match(summaryOf({ kind: 'cancelled' }, 3), /so far\. Cancelled after 3 of 20 files\.$/);
    assert.match(
      summaryOf({ kind: 'full' }, 10, outcome(5)),
      /limit of 10,000 matches, after 10 of 20 files/,
    );
    const limited = outcome(1000, { limited: true });
    assert.match(summaryOf({ kind: 'done' }, 20, limited), /Only the first 1,000 of a file are listed/);
    assert.deepEqual(fileNotes(limited), ['first 1,000 matches']);
    assert.match(
      summaryOf({ kind: 'done' }, 20, outcome(0, { failure: 'No.' })),
      /1 file could not be searched/,
    );
  });
});
