import assert from 'node:assert/strict';
import { parseRotatedName } from '../../../../src/open/rotated/names';

describe('The name of a rotated file', () => {
  it('gives its log, date and number', () => {
    for (const [name, base, date, number] of [
      ['app.log', 'app.log'],
      ['app.log.GZ', 'app.log'],
      ['app.log.10.gz', 'app.log', undefined, 10],
      ['app.log.3.xz', 'app.log', undefined, 3],
      ['app.2.log.zip', 'app.log', undefined, 2],
      ['syslog.0', 'syslog', undefined, 0],
      ['app.log-20260301.gz', 'app.log', '20260301'],
      ['app.log-2026030114', 'app.log', '2026030114'],
      ['app.log-20260301-1772323200.zst', 'app.log', '202603011772323200'],
      ['app.log.2026-03-01_14-05-00', 'app.log', '20260301140500'],
      ['app.log.2026-03-01.12', 'app.log', '20260301', 12],
      ['app.log.2026-03', 'app.log', '202603'],
      ['app-2026-03-01.1.log.gz', 'app.log', '20260301', 1],
      ['app-2026-03-01-12.log.gz', 'app.log', '20260301', 12],
      ['app-2026-03-01.log.2', 'app.log', '20260301', 2],
      ['app-2026-03-01T14-05-00.123.log', 'app.log', '20260301140500123'],
      ['log20260301.txt', 'log.txt', '20260301'],
      ['access_log.1772323200', 'access_log', '1772323200'],
      ['0.log.20260301-140500.gz', '0.log', '20260301140500'],
      ['web1-20260301.log', 'web1.log', '20260301'],
    ] as [string, string, string?, number?][]) {
      const found = parseRotatedName(name);
      assert.deepEqual([found.base, found.date, found.number], [base, date, number], name);
    }
  });

  it('is a log of its own if its number is a part of the name', () => {
    for (const name of ['app.log.backup', 'worker-1.log', 'php8.2.log', '10.0.0.1.log', 'host-10.0.0.1'])
      assert.equal(parseRotatedName(name).base, name);
  });
});
