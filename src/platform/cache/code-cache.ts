/**
 * Keeps a bundle's compiled code in a file beside it, as Python does, which halves what a start adds to Node's own.
 * Whoever can write there can change the bundle too, so the file needs no more trust than that. Node has such a cache
 * only from version 22 on.
 */
import { closeSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

const checksumSize = 4;

/** Runs a script and gives its value. A cache that is missing or of no use is written when the process ends. */
export function runWithCodeCache(path: string): unknown {
  const source = readFileSync(path);
  const cachePath = `${path}.cache`;
  // V8 checks only the source's length, and would run damaged code. So the checksum covers both, and the Node.
  const seed = crc32(source, crc32(`${process.version} ${process.platform} ${process.arch}`));
  const cachedData = readCache(cachePath, seed);
  const script = new Script(source.toString(), { filename: path, cachedData });
  if (!cachedData || script.cachedDataRejected)
    process.once('exit', () => writeCache(cachePath, seed, script));
  return script.runInThisContext();
}

function readCache(path: string, seed: number): Buffer | undefined {
  try {
    const bytes = readFileSync(path);
    const code = bytes.subarray(0, -checksumSize);
    return bytes.readUInt32LE(code.length) === crc32(code, seed) ? code : undefined;
  } catch {
    return undefined;
  }
}

/** A cache that cannot be written is no error. The file is opened first, so that such a run loses no time. */
function writeCache(path: string, seed: number, script: Script): void {
  const temporary = `${path}.${process.pid}`;
  try {
    const fd = openSync(temporary, 'wx', 0o644);
    try {
      const code = script.createCachedData();
      const checksum = Buffer.alloc(checksumSize);
      checksum.writeUInt32LE(crc32(code, seed));
      writeFileSync(fd, Buffer.concat([code, checksum]));
    } finally {
      closeSync(fd);
    }
    renameSync(temporary, path);
  } catch {
    removeQuietly(temporary);
  }
}

function removeQuietly(path: string): void {
  try {
    rmSync(path);
  } catch {
    // It was never made.
  }
}
