// Prints our time and memory beside those of whichever peers are installed. Arguments choose cases by their titles.
import { mkdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { main, run } from '../scripts/commands.mjs';
import { installDependencies } from '../scripts/dependencies.mjs';
import { findProgram } from '../scripts/find-program.mjs';
import { root } from '../scripts/project.mjs';
import { cacheFolder, cases } from './cases.mjs';
import { dataFile, folder } from './data.mjs';
import { race } from './measure.mjs';

const ROUNDS = 5;
const LIMITS_TITLE = 'The worst cases and the limits, once each';
const EDITOR_TITLE = 'The editor, in a real VS Code';
const TABLES_TITLE = 'The tables, in a real VS Code';

const words = process.argv.slice(2);
const isChosen = (title) => words.length === 0 || words.some((word) => title.includes(word));
const isInstalled = (command) => findProgram(command[0]) !== undefined;

function row(name, { seconds, mebibytes }, remark) {
  const memory = Number.isNaN(mebibytes) ? '' : `${mebibytes.toFixed(0)} MiB`;
  return `  ${name.padEnd(22)}${seconds.toFixed(2).padStart(7)} s${memory.padStart(10)}   ${remark}`.trimEnd();
}

async function measure({ title, data, needs, prepare, contenders }) {
  if (needs && !findProgram(needs))
    return console.log(`\n${title}\n  ${needs}, which makes the file, is not installed`);
  const file = await dataFile(data);
  const preparations = (prepare?.(file) ?? []).filter(isInstalled).map((command) => ({ command }));
  await race(preparations, 1);
  const all = contenders(file);
  const present = all.filter(({ command }) => isInstalled(command));
  const results = await race(present, ROUNDS);

  console.log(`\n${title}\n${row('gzlens', results[0], '')}`);
  for (const peer of all.slice(1)) {
    const result = results[present.indexOf(peer)];
    if (!result) {
      console.log(`  ${peer.name.padEnd(22)} not installed`);
      continue;
    }
    if (peer.agrees && result.output !== results[0].output)
      throw new Error(`${peer.name} printed something else.`);
    const ratio = results[0].seconds / result.seconds;
    const aim = peer.atMost ? ` (${ratio <= peer.atMost ? 'meets' : 'MISSES'} ${peer.atMost})` : '';
    const sizes = result.size ? `, ratio of sizes ${(results[0].size / result.size).toFixed(4)}` : '';
    console.log(row(peer.name, result, `ratio ${ratio.toFixed(2)}${aim}${sizes}`));
  }
}

async function measureInEditor(title, script, names) {
  if (!isChosen(title)) return;
  const files = [];
  for (const name of names) files.push(await dataFile(name));
  await run(process.execPath, ['scripts/package.mjs'], { cwd: root });
  console.log(`\n${title}`);
  await run(process.execPath, ['--require', 'tsx/cjs', script, ...files], { cwd: root });
}

await main(async () => {
  await installDependencies();
  await run(process.execPath, ['scripts/build.mjs'], { cwd: root });
  // Node reads these certificates at each start, which users without them do not pay for.
  delete process.env.NODE_EXTRA_CA_CERTS;
  process.env.GZLENS_CACHE_DIR = cacheFolder;
  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node.js ${process.versions.node}`);
  console.log(`Whole processes, median of ${ROUNDS}. A ratio is our time divided by the peer's.`);
  for (const each of cases) {
    if (isChosen(each.title)) await measure(each);
  }
  if (isChosen(LIMITS_TITLE)) {
    console.log(`\n${LIMITS_TITLE}`);
    mkdirSync(folder, { recursive: true });
    await run(process.execPath, ['--require', 'tsx/cjs', 'bench/limits.ts', folder], { cwd: root });
  }
  await measureInEditor(EDITOR_TITLE, 'bench/editor.ts', [
    'log-1MB.gz',
    'log-1GB.gz',
    'small-files.zip',
    'rotated',
  ]);
  await measureInEditor(TABLES_TITLE, 'bench/editor-table.ts', ['orders-1GB.csv.gz', 'events-1GB.jsonl.gz']);
});
