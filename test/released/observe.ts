/** Runs a build and says what it did. The recorder and the tests share this, so that they look at the same things. */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Address } from '../../extension/documents/address';
import type * as Library from '../../src';

export const load = createRequire(__filename);

export function libraryOf(root: string): typeof Library {
  return load(join(root, 'dist/index.js'));
}

/** Short ASCII stands for itself, so that a failure is easy to read. */
export function digest(bytes: Uint8Array): string {
  const text = Buffer.from(bytes).toString('latin1');
  if (/^[ -~\r\n\t]{0,400}$/.test(text)) return text;
  return `${bytes.length} bytes, SHA-256 ${createHash('sha256').update(bytes).digest('hex').slice(0, 16)}`;
}

/** A zip's times are local. Nothing here uses the network, and loading certificates doubles the time that Node takes to start. */
function environment(): NodeJS.ProcessEnv {
  return { ...process.env, TZ: 'UTC', NODE_EXTRA_CA_CERTS: undefined };
}

/** The arguments in `line` are separated by spaces. `<NAME` is standard input, and `NAME=value` is the environment. */
export function runCli(root: string, line: string, cwd: string) {
  const env = environment();
  const args: string[] = [];
  let input: Buffer | undefined;
  for (const word of line.split(' ')) {
    const [, name, value] = /^([A-Z_]+)=(.*)/.exec(word) ?? [];
    if (name) env[name] = value;
    else if (word.startsWith('<')) input = readFileSync(join(cwd, word.slice(1)));
    else args.push(word);
  }
  return spawnSync(process.execPath, [join(root, 'dist/cli.js'), ...args], { cwd, env, input });
}

/** A line for each name that a program may rely on. */
export function surfaceOf(root: string): string[] {
  const { contributes, bin, exports } = load(join(root, 'package.json'));
  const help = (line: string) => String(runCli(root, line, root).stdout);
  const lines = [
    ...Object.entries(libraryOf(root)).map(([name, value]) => `export ${name}: ${typeof value}`),
    ...Object.keys(exports).map((path) => `module ${path}`),
    ...Object.keys(bin).map((name) => `program ${name}`),
    ...contributes.commands.map(({ command }) => `command id ${command}`),
  ];
  for (const { viewType, selector } of contributes.customEditors)
    lines.push(
      `editor ${viewType}`,
      ...selector.map(({ filenamePattern }) => `an editor for ${filenamePattern}`),
    );
  for (const { properties } of [contributes.configuration].flat())
    for (const name of Object.keys(properties)) {
      const { type, enum: values = [] } = properties[name];
      lines.push(...[type, ...values].flat().map((value) => `setting ${name}: ${value}`));
    }
  for (const [, command] of help('--help')
    .split('Commands:')[1]
    .matchAll(/^ {2}(?!help|gzlens)([\w-]+)/gm))
    lines.push(
      `gzlens ${command}`,
      ...flagsIn(help(`${command} --help`)).map((flag) => `gzlens ${command} ${flag}`),
    );
  return lines.sort();
}

function flagsIn(help: string): string[] {
  const options = help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?(.*(?:\n {4}.*)*)/gm);
  return [...options].flatMap(([, short, long, takesValue, description]) => [
    takesValue ? `${long} VALUE` : long,
    ...(short ? [`${short} for ${long}`] : []),
    ...(description.split('choices:')[1]?.match(/(?<=")[\w-]+(?=")/g) ?? []).map(
      (value) => `${long} ${value}`,
    ),
  ]);
}

const inputTime = 1_700_000_000;

export function copyInputs(inputs: string, folder: string): void {
  cpSync(inputs, folder, { recursive: true });
  for (const name of readdirSync(folder)) utimesSync(join(folder, name), inputTime, inputTime);
}

/** Runs a command in a copy of the inputs. */
export async function observeCommand(root: string, line: string, inputs: string, folder: string) {
  copyInputs(inputs, folder);
  return { ...observeOutput(root, line, folder), files: await changedFiles(root, folder) };
}

/** Tables and messages are for people, so their wording is left out. */
export function observeOutput(root: string, line: string, folder: string) {
  const { status, stdout } = runCli(root, line, folder);
  const output = line.includes('--json')
    ? jsonLines(String(stdout), /\blist /.test(line))
    : /\b(cat|grep) |-o -/.test(line)
      ? digest(stdout)
      : undefined;
  return { status, output };
}

/** Makes `console.log` print its arguments as one line of JSON, in which a new key can be told from a change. */
const logAsJson = `console.log = (...values) => process.stdout.write(JSON.stringify(values, function (key, value) {
  return this[key] instanceof Uint8Array ? Buffer.from(this[key]).toString('latin1') : value;
}) + '\\n');\n`;

/** Puts a build where the programs in the subfolders of `folder` find it by name. */
export function install(root: string, folder: string): void {
  const filter = (path: string) => !path.endsWith('.map');
  for (const name of ['package.json', 'dist'])
    cpSync(join(root, name), join(folder, 'node_modules/gzlens', name), { recursive: true, filter });
}

/** Runs a module in a copy of the inputs, in a folder below an installed build. */
export async function observeProgram(root: string, code: string, inputs: string, folder: string) {
  copyInputs(inputs, folder);
  writeFileSync(`${folder}.mjs`, logAsJson + code);
  const env = environment();
  const { status, stdout, stderr } = spawnSync(process.execPath, [`${folder}.mjs`], { cwd: folder, env });
  if (status !== 0) throw new Error(`The program failed:\n${stderr}`);
  return { output: jsonLines(String(stdout)), files: await changedFiles(root, folder) };
}

function jsonLines(text: string, isOneValue = false): unknown[] {
  return (isOneValue ? [text] : text.split('\n'))
    .filter(Boolean)
    .map((json) =>
      JSON.parse(json, (key, value) =>
        ['message', 'reason'].includes(key) && typeof value === 'string' ? 'a sentence' : value,
      ),
    );
}

/** A compressed file is told by its format, names and content, since another zlib may choose other bytes. */
async function contentsOf(root: string, bytes: Buffer) {
  const file = await libraryOf(root)
    .open(bytes)
    .catch(() => undefined);
  if (!file) return { content: digest(bytes) };
  const content = await file.read();
  const isArchive = file.format === 'zip' || Buffer.from(content).toString('latin1', 257, 262) === 'ustar';
  const [names, entries] = [[], []];
  for await (const { header } of file.members()) names.push(header?.name ?? null);
  if (isArchive) for await (const { path } of file.entries()) entries.push(path);
  await file.close();
  return { format: file.format, names, entries, content: digest(content) };
}

async function changedFiles(root: string, folder: string) {
  const files = [];
  for (const name of (readdirSync(folder, { recursive: true }) as string[]).sort()) {
    const stats = statSync(join(folder, name));
    const isInput = !/[\\/]/.test(name) && stats.mtimeMs === inputTime * 1000;
    if (isInput || !stats.isFile()) continue;
    const path = name.replaceAll('\\', '/');
    const bytes = readFileSync(join(folder, name));
    files.push({ path, ...(await contentsOf(root, bytes)) });
  }
  return files;
}

export interface Hints {
  raw?: boolean;
  password?: string;
  dictionary?: string;
}

/** All that the library tells of a file: its report, its members or entries, and their content. */
export async function observeFile(root: string, path: string, { dictionary, ...hints }: Hints = {}) {
  const file = await libraryOf(root).open(path, {
    ...hints,
    ...(dictionary && { dictionary: Buffer.from(dictionary) }),
  });
  const read = async (content: Library.Content) => digest(await content.read({ onProblem: () => undefined }));
  const parts = [];
  if (file.format === 'zip')
    for await (const entry of file.entries()) {
      const { path, type, size, mtime, mode, method, encryption, comment } = entry;
      const content = type === 'file' ? await read(entry) : undefined;
      parts.push({ path, type, size, mtime, mode, method, encryption, comment, content });
    }
  else
    for await (const member of file.members())
      parts.push({ header: member.header, content: await read(member) });
  const problems = (await file.scan()).problems.map(({ kind }) => kind);
  const found = { format: file.format, problems, parts, content: await read(file) };
  await file.close();
  return JSON.parse(
    JSON.stringify(found, function (key, value) {
      return this[key] instanceof Uint8Array ? digest(this[key]) : value;
    }),
  );
}

/**
 * A stamp and a table of entries name a file by its inode and times, which no copy of it has. A recording holds
 * placeholders for those, and a test fills in its own copy's.
 */
const identityFields = ['ctimeNs', 'mtimeNs', 'ino'] as const;

export function withPlaceholders(text: string, path: string): string {
  const stats = statSync(path, { bigint: true });
  return identityFields.reduce(
    (result, field) => result.replace(new RegExp(`\\b${stats[field]}\\b`, 'g'), `<${field}>`),
    text,
  );
}

export function withIdentity(text: string, path: string): string {
  const stats = statSync(path, { bigint: true });
  return identityFields.reduce(
    (result, field) => result.replaceAll(`<${field}>`, String(stats[field])),
    text,
  );
}

/** Two spellings of a source's URI name one file, if they differ only in escapes that decide nothing. */
export function unescaped(address?: Address) {
  const plain = (escape: string) => decodeURIComponent(escape).replace(/[%#?]/g, encodeURIComponent);
  return address && { ...address, source: address.source.replace(/(%[\dA-F]{2})+/g, plain) };
}
