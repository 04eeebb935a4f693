import assert from 'node:assert/strict';
import { type Outcome, reportLines, verdict } from '../../../../extension/commands/verify-report';
import type { Report } from '../../../../worker/protocol';

const warning = { severity: 'warning', kind: 'stray-bytes', message: '3 stray bytes' };
const error = { severity: 'error', kind: 'crc-mismatch', message: 'CRC-32 mismatch in member 2' };

function outcome(name: string, problems: (typeof error)[] = [], counts = {}): Outcome {
  const errorCount = problems.filter((problem) => problem === error).length;
  const warningCount = problems.length - errorCount;
  const report = { memberCount: 2, size: 14, padding: 0, errorCount, warningCount, problems, ...counts };
  return { name, report: report as Report };
}

describe('the verdict of Verify Checksums', () => {
  it('says that all is well', () => {
    assert.deepEqual(verdict([outcome('a.gz'), outcome('b.gz')]), {
      severity: 'info',
      message: 'All 2 files are intact: all checksums match.',
    });
  });

  it('claims no checksum where none is stored', () => {
    const some = outcome('a.zst', [], { uncheckedCount: 1 });
    assert.deepEqual(
      [[some], [outcome('b.zst', [], { uncheckedCount: 2 })], [some, outcome('c.gz')]].map(
        (each) => verdict(each).message,
      ),
      [
        'a.zst shows no damage: 2 members, 14 B. It stores no checksum of the content in 1 member.',
        'b.zst shows no damage: 2 members, 14 B. It stores no checksum of the content.',
        'The 2 files show no damage, but 1 of them cannot be checked in full for want of checksums.',
      ],
    );
  });

  it('names an error before any warning', () => {
    assert.deepEqual(
      verdict([outcome('a.gz', [warning]), outcome('b.gz', [warning, error]), outcome('c.gz')]),
      {
        severity: 'error',
        message:
          '2 of 3 files have problems. b.gz: CRC-32 mismatch in member 2. The report has 1 more problem.',
      },
    );
  });

  it('counts a file that cannot be read as an error', () => {
    const failure = 'a.gz does not exist.';
    assert.deepEqual(verdict([{ name: 'a.gz', failure }]), { severity: 'error', message: failure });
  });

  it('is an error even when only warnings are listed', () => {
    assert.equal(verdict([outcome('a.gz', [warning], { errorCount: 1 })]).severity, 'error');
  });
});

describe('the report of Verify Checksums', () => {
  it('has a line for the file and one for each problem, and counts those left out', () => {
    assert.deepEqual(reportLines(outcome('a\n.gz', [error], { errorCount: 3 })), [
      'FAILED   a␊.gz: 2 members, 14 B, 3 errors',
      '         error (crc-mismatch): CRC-32 mismatch in member 2',
      '         and 2 more problems',
    ]);
  });
});
