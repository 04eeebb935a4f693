/**
 * Builds a released commit in a temporary folder, and records what it does for the tests in test/unit/released/:
 *
 *     npx tsx test/released/record.ts COMMIT
 *
 * It needs git, tar and symbolic links. A recording is made once, and is not edited or made again afterwards.
 */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { inflateSync } from 'node:zlib';
import { stored } from '../fixtures/uris';
import * as cases from './cases';
import {
  copyInputs,
  install,
  load,
  observeCommand,
  observeFile,
  observeOutput,
  observeProgram,
  runCli,
  surfaceOf,
  unescaped,
  withPlaceholders,
} from './observe';
import { observePage } from './observe-page';
import { today } from './recordings';

const commit = process.argv[2];
assert.match(commit ?? '', /^[\da-f]{7,40}$/, 'Name the released commit by its hash.');
const target = join(__dirname, commit);
const inputs = join(target, 'inputs');
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'gzlens-record-')));
const root = join(scratch, 'release');
process.env.GZLENS_CACHE_DIR = join(scratch, 'cache');

let folderCount = 0;
const newFolder = () => join(scratch, String(++folderCount));

/** A line for each item keeps a recording small, and its differences readable. */
function save(part: string, items: unknown[]): void {
  writeFileSync(
    join(target, `${part}.json`),
    `[\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]\n`,
  );
}

function mustRun(line: string, folder: string): void {
  const { status, stderr } = runCli(root, line, folder);
  assert.equal(status, 0, `${line}: ${stderr}`);
}

function build(): void {
  mkdirSync(root);
  execFileSync('git', ['archive', '--output', `${root}.tar`, commit], { cwd: today });
  execFileSync('tar', ['-xf', `${root}.tar`], { cwd: root });
  symlinkSync(join(today, 'node_modules'), join(root, 'node_modules'));
  execFileSync(process.execPath, ['scripts/build.mjs'], { cwd: root });
  install(root, scratch);
}

async function recordCommands() {
  const results = [];
  for (const line of cases.commands)
    results.push({ line, result: await observeCommand(root, line, inputs, newFolder()) });
  return results;
}

async function recordExamples() {
  const results = [];
  for (const [, code] of readFileSync(join(root, 'docs/library.md'), 'utf8').matchAll(
    /^```js\n([^]*?)^```/gm,
  ))
    results.push({ code, result: await observeProgram(root, code, inputs, newFolder()) });
  return results;
}

async function recordWritten() {
  const folder = newFolder();
  const pathOf = (name: string) => join(target, 'written', name);
  copyInputs(inputs, folder);
  writeFileSync(join(folder, 'dictionary'), cases.dictionary);
  for (const [name, lines] of cases.writtenByCli) {
    for (const line of lines) mustRun(line.replace('OUT', name), folder);
    copyFileSync(join(folder, name), pathOf(name));
  }
  for (const [name, code] of cases.writtenByLibrary) {
    const head = `import * as gzlens from 'gzlens';\nconst OUT = ${JSON.stringify(pathOf(name))};\n`;
    await observeProgram(root, head + code, inputs, newFolder());
  }
  const results = [];
  for (const [name, , hints] of [...cases.writtenByCli, ...cases.writtenByLibrary])
    results.push({ name, hints, result: await observeFile(root, pathOf(name), hints) });
  return results;
}

function recordCaches() {
  return ['large.gz', 'large.zst'].map((name) => {
    const folder = newFolder();
    const path = join(folder, name);
    mkdirSync(folder);
    writeFileSync(join(folder, 'large'), cases.largeTar());
    mustRun(`compress large -o ${name} --no-name`, folder);
    utimesSync(path, 1, 1);
    mustRun(`GZLENS_CACHE_DIR=cache list ${name}`, folder);
    const cached = new Map(
      readdirSync(join(folder, 'cache')).map((entry) => [
        extname(entry),
        readFileSync(join(folder, 'cache', entry)),
      ]),
    );
    copyFileSync(path, join(target, 'cache', name));
    writeFileSync(join(target, 'cache', `${name}.index`), cached.get('.index'));
    const entryTable = withPlaceholders(String(inflateSync(cached.get('.entries'))), path);
    const answers = cases.cachedCommands
      .map((line) => line.replace('FILE', name))
      .map((line) => ({ line, result: observeOutput(root, `${line} --no-cache`, folder) }));
    return { name, entryTable, answers };
  });
}

/** A tab keeps a URI as it is. A workspace file loses escapes, so that form counts where the release could read it. */
function recordUris() {
  const { encodeAddress, encodeEntryAddress, decodeAddress } = load(
    join(root, 'extension/documents/address'),
  );
  return cases.sources
    .map(([source, sourcePath], index) => {
      // Every shape goes with the first source, and every fifth with each of the others.
      const documents = cases.documents.filter((_, number) => index === 0 || number % 5 === index % 5);
      const written = [
        ...documents.map((address) => encodeAddress({ source, ...address }, sourcePath, 'name.log')),
        ...cases.entries.map((entry) => encodeEntryAddress(source, sourcePath, entry)),
      ];
      return written.map((uri) => {
        const address = decodeAddress(uri.query, uri.path);
        const forms = [uri, stored(uri), stored(stored(uri))]
          .filter(({ query, path }) =>
            isDeepStrictEqual(unescaped(decodeAddress(query, path)), unescaped(address)),
          )
          .map(({ query, path }) => [query, path]);
        return { address, forms: [...new Map(forms)] };
      });
    })
    .flat();
}

/** The page saves a stamp of its file, and drops its place if the stamp says that the file was replaced. */
async function recordStamps() {
  const { WorkerClient } = load(join(root, 'extension/worker-client'));
  const client = new WorkerClient({
    script: join(root, 'dist/worker.js'),
    fetch: assert.fail,
    log: assert.fail,
    options: () => ({}),
  });
  const folder = newFolder();
  copyInputs(inputs, folder);
  const name = 'app.log.gz';
  const path = join(folder, name);
  const { stamp } = await client.request('describe', { file: { uri: `file:${name}`, name, path } });
  await client.dispose();
  return [{ name, stamp: withPlaceholders(stamp, path) }];
}

async function record(): Promise<void> {
  build();
  mkdirSync(target);
  for (const name of ['inputs', 'written', 'cache']) mkdirSync(join(target, name));
  for (const [name, bytes] of Object.entries(cases.inputs)) writeFileSync(join(inputs, name), bytes);
  save('surface', surfaceOf(root));
  save('commands', await recordCommands());
  save('examples', await recordExamples());
  save('written', await recordWritten());
  save('caches', recordCaches());
  save('uris', recordUris());
  save(
    'pages',
    cases.pages.map((page) => ({ ...page, result: observePage(root, page) })),
  );
  save('stamps', await recordStamps());
}

void record().finally(() => rmSync(scratch, { recursive: true, force: true }));
