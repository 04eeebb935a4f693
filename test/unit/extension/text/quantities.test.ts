import assert from 'node:assert/strict';
import { formatSize, formatTime } from '../../../../extension/text/quantities';

describe('quantities', () => {
  it('give sizes in binary units, never 1024 of one', () => {
    const sizes = [0, 1023, 1536, 2 ** 20 - 1, 48 * 2 ** 20, 5 * 2 ** 40];
    assert.deepEqual(sizes.map(formatSize), ['0 B', '1023 B', '1.5 KiB', '1 MiB', '48 MiB', '5 TiB']);
  });

  it('give times after 2038', () => {
    assert.equal(formatTime(0xffffffff), '2106-02-07 06:28:15 UTC');
  });
});
