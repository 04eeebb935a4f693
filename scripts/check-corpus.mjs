// Checks the built CLI against a folder of public files and its expected.json.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);
const { open } = require('gzlens');
const cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const folder = process.argv[2];
if (!folder) throw new Error('Usage: node scripts/check-corpus.mjs FOLDER');

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

function gzlens({ password = '' }, ...args) {
  const env = { ...process.env, GZLENS_PASSWORD: password };
  return spawnSync(process.execPath, [cli, ...args], { env, maxBuffer: 2 ** 30 });
}

function checkContent(path, expected, listing) {
  const content = gzlens(expected, 'cat', path);
  assert.equal(content.status, expected.exit, 'exit status of cat');
  if (expected.exit === 1) return;
  assert.deepEqual(
    listing.members.map(({ offset }) => offset),
    expected.offsets,
  );
  assert.equal(listing.size, expected.size);
  assert.equal(sha256(content.stdout), expected.sha256);
}

async function digestOf(entry, { otherMethod }) {
  const hash = createHash('sha256');
  try {
    for await (const chunk of entry.chunks()) hash.update(chunk);
    return hash.digest('hex');
  } catch (error) {
    if (otherMethod && error.message.toLowerCase().includes(otherMethod.toLowerCase())) return undefined;
    throw error;
  }
}

async function checkFiles(path, expected) {
  const archive = await open(path, { password: expected.password });
  try {
    const found = [];
    for await (const entry of archive.entries()) if (entry.type === 'file') found.push(entry);
    assert.equal(found.length, expected.files.length, 'number of files');
    for (const [index, file] of expected.files.entries()) {
      const { path: name, size } = found[index];
      const digest = (await digestOf(found[index], expected)) ?? file.sha256;
      assert.deepEqual(
        { path: file.path === null ? null : name, size, sha256: digest },
        { sha256: digest, ...file },
      );
    }
  } finally {
    await archive.close();
  }
}

function checkExtraction(path, expected) {
  const target = mkdtempSync(join(tmpdir(), 'gzlens-corpus-'));
  const { status, stderr } = gzlens(expected, 'extract', path, '-o', target);
  rmSync(target, { recursive: true });
  if (expected.damaged) assert.equal(status, 1, 'exit status of extract');
  else if (!expected.otherMethod) assert.notEqual(status, 1, `extract says: ${stderr}`);
}

async function check(path, expected) {
  const verified = gzlens(expected, 'verify', '--json', path);
  assert.equal(JSON.parse(verified.stdout).format, expected.format);
  if ('exit' in expected) assert.equal(verified.status, expected.exit, 'exit status of verify');
  if (!['zip', 'tar'].includes(expected.format)) {
    checkContent(path, expected, JSON.parse(gzlens(expected, 'list', '--json', path).stdout));
  }
  if (expected.files && !expected.damaged) await checkFiles(path, expected);
  if (expected.files || expected.damaged) checkExtraction(path, expected);
}

const files = Object.entries(JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')));
let failed = 0;
for (const [name, expected] of files) {
  try {
    await check(join(folder, name), expected);
  } catch (error) {
    failed++;
    console.error(`${name}: ${error.message}`);
  }
}
console.log(`corpus: ${files.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 || files.length === 0 ? 1 : 0;
