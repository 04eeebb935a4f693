// Checks the built CLI against a folder of public files and its expected.json.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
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

function checkContent(path, expected) {
  const content = gzlens(expected, 'cat', path);
  assert.equal(content.status, expected.exit, 'exit status of cat');
  if (expected.exit === 1) return;
  const listing = JSON.parse(gzlens(expected, 'list', '--json', path).stdout);
  assert.equal(listing.format, expected.format);
  assert.deepEqual(
    listing.members.map(({ offset }) => offset),
    expected.offsets,
  );
  assert.equal(listing.size, expected.size);
  assert.equal(sha256(content.stdout), expected.sha256);
}

async function checkFiles(path, expected) {
  const archive = await open(path, { password: expected.password });
  try {
    const found = [];
    for await (const entry of archive.entries()) if (entry.type === 'file') found.push(entry);
    assert.equal(found.length, expected.files.length, 'number of files');
    for (const [index, file] of expected.files.entries()) {
      const { path: name, size } = found[index];
      const digest = sha256(await found[index].read());
      assert.deepEqual({ path: file.path === null ? null : name, size, sha256: digest }, file);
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
  else assert.notEqual(status, 1, `extract says: ${stderr}`);
}

/** An entry in a method that we lack is listed, and reading it names the method. In any other it is what 7-Zip reads. */
function checkOtherMethod(path, expected) {
  const { entries } = JSON.parse(gzlens(expected, 'list', '--json', path).stdout);
  const file = entries.find(({ type }) => type === 'file');
  const { status, stdout, stderr } = gzlens(expected, 'cat', path, '--entry', file.path);
  if (['bzip2', 'lzma', 'xz'].includes(expected.otherMethod)) {
    assert.equal(status, 0);
    assert.deepEqual(stdout, execFileSync('7z', ['e', '-so', path, file.path]));
    return;
  }
  assert.equal(status, 1);
  assert.match(stderr.toString(), new RegExp(`compressed with ${expected.otherMethod}`, 'i'));
}

async function check(path, expected) {
  if ('exit' in expected) {
    assert.equal(gzlens(expected, 'verify', path).status, expected.exit, 'exit status of verify');
    checkContent(path, expected);
  }
  if (expected.otherMethod) checkOtherMethod(path, expected);
  if (expected.files) await checkFiles(path, expected);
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
