// Makes the benchmark's files, once. All are the same on every run, but for the source code, which is what npm installed.
import { spawn } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import { once } from 'node:events';
import {
  createWriteStream,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip, crc32, deflateRawSync, gzipSync } from 'node:zlib';
import { findProgram } from '../scripts/find-program.mjs';
import { logText } from '../scripts/log-text.mjs';
import { root } from '../scripts/project.mjs';
import { eventLines, orderRows } from '../scripts/table-text.mjs';
import { isSmallFiles, smallFiles } from './small-files.mjs';

export const folder = process.env.GZLENS_BENCH_DIR ?? join(tmpdir(), 'gzlens-bench');

const GB = 1e9;
const MiB = 2 ** 20;

const recipes = {
  'log-1GB': () => logText(GB),
  'log-100MB': () => logText(GB / 10),
  'log-1GB.gz': () => gzipped(logText(GB)),
  'log-100MB.gz': () => gzipped(logText(GB / 10)),
  'log-1MB.gz': () => gzipped(logText(GB / 1000)),
  'bgzf-1GB.gz': () => bgzf(logText(GB)),
  'million-members.gz': () => members(logText(400e6), 400, gzipSync),
  'source-250MB.gz': () => gzipped(sourceCode(GB / 4)),
  'log-1GB.zst': () => piped('zstd', ['-3'], logText(GB)),
  'log-100MB.xz': () => piped('xz', ['-T1'], logText(GB / 10)),
  'blocks-100MB.xz': () => piped('xz', ['-T2'], logText(GB / 10)),
  'log-100MB.bz2': () => piped('bzip2', [], logText(GB / 10)),
  'log-100MB.lz4': () => piped('lz4', [], logText(GB / 10)),
  'logs-100MB.7z': () =>
    archived('sh', ['-c', '7z a -bso0 -bsp0 ../a.7z . && cat ../a.7z && rm ../a.7z'], GB / 10, 100e3),
  'logs-1GB.zip': () => archived('zip', ['-qr', '-', '.'], GB, 100e3),
  'small-files.zip': () => archived('zip', ['-qr', '-', '.'], GB / 10, 1000),
  'logs-1GB.tar.gz': () => archived('tar', ['-cz', '.'], GB, 100e3),
  'orders-1GB.csv.gz': () => gzipped(orderRows(GB)),
  'events-1GB.jsonl.gz': () => gzipped(eventLines(GB)),
  'noise-250MB.gz': () => gzipped(barelyCompressible(GB / 4)),
};

/** The path of one of the files above. */
export async function dataFile(name) {
  if (name === 'rotated') return rotatedSet();
  const path = join(folder, name);
  if (isSmallFiles(name)) return smallFiles(name, path);
  if (existsSync(path)) return path;
  console.error(`Making ${path}`);
  mkdirSync(folder, { recursive: true });
  await pipeline(recipes[name](), createWriteStream(`${path}.part`));
  renameSync(`${path}.part`, path);
  return path;
}

/** The path of the newest of 100 rotated files, each of 10 MB of log. */
async function rotatedSet() {
  const path = join(folder, 'rotated', 'app.log');
  if (existsSync(path)) return path;
  console.error(`Making ${path}`);
  mkdirSync(join(folder, 'rotated'), { recursive: true });
  const textOf = (age) => logText(GB / 100, { seed: age + 1, start: Date.UTC(2025, 2, 10, 99 - age) });
  for (let age = 99; age > 0; age--)
    await pipeline(gzipped(textOf(age)), createWriteStream(`${path}.${age}.gz`));
  await pipeline(textOf(0), createWriteStream(path));
  return path;
}

/** Most files come from GNU gzip, whose blocks differ from those of Node's zlib, so it is used where it is there. */
async function* gzipped(chunks) {
  if (findProgram('gzip')) return yield* piped('gzip', ['-6', '-n'], chunks);
  yield* Readable.from(chunks).pipe(createGzip());
}

async function* piped(program, args, chunks, cwd) {
  const child = spawn(program, args, { cwd });
  const done = Promise.all([once(child, 'exit'), pipeline(chunks, child.stdin)]);
  yield* child.stdout;
  const [[status]] = await done;
  if (status !== 0) throw new Error(`${program} exited with status ${status}.`);
}

/** Has a program pack a log that is cut into files. */
async function* archived(program, args, size, fileSize) {
  const tree = mkdtempSync(join(folder, 'tree-'));
  let count = 0;
  const save = (content) => {
    const directory = join(tree, String(Math.floor(count / 500)));
    mkdirSync(directory, { recursive: true });
    writeFileSync(join(directory, `${count++}.log`), content);
    return Buffer.alloc(0);
  };
  try {
    Array.from(members(logText(size), fileSize, save));
    yield* piped(program, args, [], tree);
  } finally {
    rmSync(tree, { recursive: true });
  }
}

function* members(chunks, size, compress) {
  let rest = Buffer.alloc(0);
  for (const chunk of chunks) {
    const made = [];
    for (rest = Buffer.concat([rest, chunk]); rest.length >= size; rest = rest.subarray(size)) {
      made.push(compress(rest.subarray(0, size)));
    }
    yield Buffer.concat(made);
  }
  if (rest.length > 0) yield compress(rest);
}

function* bgzf(chunks) {
  yield* members(chunks, 0xff00, bgzfBlock);
  yield bgzfBlock(Buffer.alloc(0));
}

function bgzfBlock(content) {
  const header = Buffer.from('1f8b08040000000000ff0600424302000000', 'hex');
  const block = Buffer.concat([header, deflateRawSync(content), Buffer.alloc(8)]);
  block.writeUInt16LE(block.length - 1, 16);
  block.writeUInt32LE(crc32(content), block.length - 8);
  block.writeUInt32LE(content.length, block.length - 4);
  return block;
}

/** The JavaScript and TypeScript of our dependencies, over and over. */
function* sourceCode(size) {
  const paths = readdirSync(join(root, 'node_modules'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /\.[cm]?[jt]s$/.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
  for (let index = 0; size > 0; index++) {
    const bytes = readFileSync(paths[index % paths.length]).subarray(0, size);
    size -= bytes.length;
    yield bytes;
  }
}

/** Seven random bits a byte: deflate finds no matches, yet still gains enough not to store it. */
function* barelyCompressible(size) {
  const cipher = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16));
  for (; size > 0; size -= MiB)
    yield cipher.update(Buffer.alloc(Math.min(size, MiB))).map((byte) => byte & 0x7f);
}
