// Checks the built CLI against a folder of public gzip files and its expected.json.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const folder = process.argv[2];
if (!folder) throw new Error('Usage: node scripts/check-corpus.mjs FOLDER');

const gzlens = (...args) => spawnSync(process.execPath, [cli, ...args], { maxBuffer: 2 ** 30 });

function check(path, expected) {
  const verified = gzlens('verify', '--json', path);
  const report = JSON.parse(verified.stdout);
  if (expected.format !== 'gzip') {
    // Other formats are named and refused.
    assert.deepEqual(
      [verified.status, report.format, report.problems[0].kind],
      [1, expected.format, 'unknown-format'],
    );
    return;
  }
  const content = gzlens('cat', path);
  assert.equal(verified.status, expected.exit, 'exit status of verify');
  assert.equal(content.status, expected.exit, 'exit status of cat');
  if (expected.exit === 1) return;
  const { members } = JSON.parse(gzlens('list', '--json', path).stdout);
  assert.deepEqual(
    members.map(({ offset }) => offset),
    expected.offsets,
  );
  assert.equal(report.size, expected.size);
  assert.equal(createHash('sha256').update(content.stdout).digest('hex'), expected.sha256);
}

const files = Object.entries(JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'))).filter(
  ([name]) => name.startsWith('gzip/'),
);
let failed = 0;
for (const [name, expected] of files) {
  try {
    check(join(folder, name), expected);
  } catch (error) {
    failed++;
    console.error(`${name}: ${error.message}`);
  }
}
console.log(`corpus: ${files.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 || files.length === 0 ? 1 : 0;
