// Makes the benchmark's folders of many small files, once.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { logText } from '../scripts/log-text.mjs';
import { root } from '../scripts/project.mjs';

const COUNT = 10_000;
const LINES = 40;

/** Each fills a new folder. */
const recipes = { 'hourly-logs': hourlyLogs, sources };

export function isSmallFiles(name) {
  return name in recipes;
}

export function smallFiles(name, path) {
  if (existsSync(path)) return path;
  console.error(`Making ${path}`);
  rmSync(`${path}.part`, { recursive: true, force: true });
  mkdirSync(`${path}.part`, { recursive: true });
  recipes[name](`${path}.part`);
  renameSync(`${path}.part`, path);
  return path;
}

function hourlyLogs(folder) {
  const lines = Buffer.concat([...logText(COUNT * LINES * 200)])
    .toString()
    .split(/(?<=\n)/);
  for (let index = 0; index < COUNT; index++)
    writeFileSync(
      join(folder, `${index}.gz`),
      gzipSync(lines.slice(index * LINES, (index + 1) * LINES).join('')),
    );
}

/** Copies source files of our dependencies to `tree`, and packs that as `tree.zip` and `tree.tgz`. */
function sources(folder) {
  const modules = join(root, 'node_modules');
  const paths = readdirSync(modules, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /\.[cm]?[jt]s$/.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((path) => statSync(path).size < 100_000)
    .sort();
  for (const path of paths.slice(0, COUNT)) cpSync(path, join(folder, 'tree', relative(modules, path)));
  execFileSync('zip', ['-qr', 'tree.zip', 'tree'], { cwd: folder });
  execFileSync('tar', ['-czf', 'tree.tgz', 'tree'], { cwd: folder });
}
