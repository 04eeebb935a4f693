// Times the viewer in a real VS Code. bench/run.mjs runs it, with the paths of a small log, a large one, a zip and a rotated log.
import { copyFile, cp, readFile, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { main } from '../scripts/commands.mjs';
import { launch, until, type Workbench } from '../test/e2e/harness';
import { openFiles, openMany } from '../test/e2e/host';
import { zip } from '../test/fixtures/zip';
import {
  clickToFirstLine,
  jump,
  median,
  memory,
  randomLines,
  report,
  ROUNDS,
  TIME_OF_FIRST_LINE,
} from './editor-probes';

const JUMPS = 21;
const SCROLL_ROUNDS = 3;
const STOPS_TO_A_ROUND = 100;
const AT_MOST = 2;
const SETTLE_MS = 15_000;

/** Leaves the large file open. */
async function measureOpening(vscode: Workbench, small: string, large: string): Promise<void> {
  const times = { small: [] as number[], large: [] as number[] };
  await copyFile(small, join(vscode.folder, 'small-0.gz'));
  await copyFile(large, join(vscode.folder, 'large-0.gz'));
  await clickToFirstLine(vscode, 'small-0.gz');
  for (let round = 1; round <= ROUNDS; round++) {
    for (const size of ['small', 'large'] as const) {
      // Under a new name, the worker knows nothing of the file.
      await vscode.closeAll();
      const name = `${size}-${round}.gz`;
      await rename(join(vscode.folder, `${size}-${round - 1}.gz`), join(vscode.folder, name));
      times[size].push(await clickToFirstLine(vscode, name));
      await vscode.editorPage().locator('.health[aria-busy=false]').waitFor({ timeout: 120_000 });
    }
  }
  const ratio = median(times.large) / median(times.small);
  const aim = `${ratio <= AT_MOST ? 'meets' : 'MISSES'} ${AT_MOST}`;
  report('click to first line, 1 MB', `${median(times.small)} ms`);
  report('click to first line, 1 GB', `${median(times.large)} ms   ratio ${ratio.toFixed(2)} (${aim})`);
}

async function measureMoving(vscode: Workbench): Promise<void> {
  const page = vscode.editorPage();
  await page.locator('.content-pane').click();
  await vscode.page.keyboard.press('Control+End');
  const lineCount = await until(async () => {
    const line = Number(await page.locator('.active .gutter').textContent());
    return line > 1000 && line;
  }, 'the last line');
  const lines = randomLines(lineCount);
  await page.locator('.log-bar[aria-busy=false]').waitFor({ timeout: 120_000 });
  report('memory once indexed', await memory(vscode));

  const times = [];
  for (let count = 0; count < JUMPS; count++) times.push(await jump(vscode, lines.next().value));
  report(
    'jump to a random line',
    `${median(times).toFixed(0)} ms   slowest ${Math.max(...times).toFixed(0)} ms`,
  );

  const minutes = randomLines(36 * 60);
  const waits = [];
  for (let count = 0; count < JUMPS; count++)
    waits.push(
      await jump(vscode, new Date(Date.UTC(2025, 2, 10, 0, minutes.next().value)).toISOString().slice(0, 16)),
    );
  report(
    'jump to a random time',
    `${median(waits).toFixed(0)} ms   slowest ${Math.max(...waits).toFixed(0)} ms`,
  );

  for (let round = 1; round <= SCROLL_ROUNDS; round++) {
    for (let stop = 0; stop < STOPS_TO_A_ROUND; stop++) {
      await jump(vscode, lines.next().value);
      await vscode.page.mouse.wheel(0, 10_000);
      await page.locator('.content-pane[aria-busy=false]').waitFor();
    }
    report(`memory after ${round * STOPS_TO_A_ROUND} jumps and scrolls`, await memory(vscode));
  }
}

async function measureArchives(vscode: Workbench, manyEntries: string): Promise<void> {
  const few = Object.fromEntries(Array.from({ length: 10 }, (_, index) => [`${index}.log`, 'text']));
  for (const [title, bytes] of [
    ['10', zip(few)],
    ['100,000', await readFile(manyEntries)],
  ] as const) {
    const times = [];
    for (let round = 0; round < ROUNDS; round++) {
      const name = `${title}-${round}.zip`;
      await vscode.write(name, bytes);
      times.push(await clickToFirstLine(vscode, name));
    }
    report(`click to tree, ${title} entries`, `${median(times)} ms`);
  }
}

async function measureRotated(vscode: Workbench, newest: string, small: string): Promise<void> {
  const times = [];
  const smallTimes = [];
  await cp(dirname(newest), join(vscode.folder, 'set-0'), { recursive: true });
  for (let round = 1; round <= ROUNDS; round++) {
    await copyFile(small, join(vscode.folder, `beside-set-${round}.gz`));
    smallTimes.push(await clickToFirstLine(vscode, `beside-set-${round}.gz`));
    await vscode.closeAll();
    await rename(join(vscode.folder, `set-${round - 1}`), join(vscode.folder, `set-${round}`));
    const startedAt = await vscode.call(
      (api, path) => (void api.commands.executeCommand('gzlens.openRotated', api.Uri.file(path)), Date.now()),
      join(vscode.folder, `set-${round}`, 'app.log'),
    );
    times.push((await vscode.page.evaluate<number>(TIME_OF_FIRST_LINE)) - startedAt);
  }
  report('first line of 100 rotated files', `${median(times)} ms   1 MB in turn ${median(smallTimes)} ms`);
  await vscode.editorPage().locator('.log-bar[aria-busy=false]').waitFor({ timeout: 120_000 });
  report('memory once their times are read', await memory(vscode));
}

async function measureClosing(vscode: Workbench): Promise<void> {
  await vscode.configure({ 'gzlens.open': 'auto' });
  for (const [round, count] of [3, 50, 50].entries()) {
    await openMany(vscode, count, `round-${round}-`);
    await vscode.closeAll();
    await sleep(SETTLE_MS);
    const handles = process.platform === 'linux' ? `, ${(await openFiles(vscode)).length} files open` : '';
    report(`after ${count} more tabs have closed`, (await memory(vscode)) + handles);
  }
  await vscode.configure({ 'gzlens.open': 'overview' });
}

void main(async () => {
  const [small, large, manyEntries, rotated] = process.argv.slice(2);
  const vscode = await launch({ settings: { 'gzlens.open': 'overview', 'gzlens.cache': false } });
  try {
    await measureClosing(vscode);
    await measureOpening(vscode, small, large);
    await measureMoving(vscode);
    await measureRotated(vscode, rotated, small);
    await measureArchives(vscode, manyEntries);
  } finally {
    await vscode.stop();
  }
});
