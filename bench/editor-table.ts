// Times a table in a real VS Code. bench/run.mjs runs it, with the paths of a CSV file and a JSON Lines file.
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { main } from '../scripts/commands.mjs';
import { findProgram } from '../scripts/find-program.mjs';
import { launch, type Workbench } from '../test/e2e/harness';
import { clickToFirstLine, jump, median, memory, randomLines, report, ROUNDS } from './editor-probes';

const SIZE = 1e9;
const JUMPS = 21;
const SCROLL_FRAMES = 200;
const PATIENCE = { timeout: 300_000 };

interface Subject {
  suffix: string;
  /** A column, and some of its values. */
  column: string;
  values: string[];
  /** A column of numbers. */
  numeric: string;
  /** How Miller is told the format. */
  flag: string;
}

async function filter(
  vscode: Workbench,
  { column }: Subject,
  value: string,
): Promise<{ seconds: number; count: number }> {
  const page = vscode.editorPage();
  await page.getByRole('button', { name: 'Filter by Column' }).click();
  await page.locator('.form-box select').first().selectOption(column);
  await page.locator('.form-box select').last().selectOption('equals');
  await page.locator('.form-box input').fill(value);
  const start = performance.now();
  await vscode.page.keyboard.press('Enter');
  const count = page.locator('.filters .count[aria-busy=false]');
  await count.waitFor(PATIENCE);
  return {
    seconds: (performance.now() - start) / 1000,
    count: Number((await count.textContent())!.replace(/\D/g, '')),
  };
}

async function measure(vscode: Workbench, path: string, subject: Subject): Promise<void> {
  const page = vscode.editorPage();
  const nameOf = (round: number): string => `table-${round}.${subject.suffix}.gz`;
  const title = (what: string): string => `${subject.suffix}: ${what}`;
  await copyFile(path, join(vscode.folder, nameOf(0)));
  const [opens, tinyOpens] = [[] as number[], [] as number[]];
  let shownAt = 0;
  for (let round = 1; round <= ROUNDS; round++) {
    await vscode.write(`tiny-${round}.gz`, gzipSync('text'));
    tinyOpens.push(await clickToFirstLine(vscode, `tiny-${round}.gz`));
    await vscode.closeAll();
    await rename(join(vscode.folder, nameOf(round - 1)), join(vscode.folder, nameOf(round)));
    opens.push(await clickToFirstLine(vscode, nameOf(round)));
    shownAt = performance.now();
    await page.locator('.health[aria-busy=false]').waitFor(PATIENCE);
  }
  report(title('click to first rows, 1 GB'), `${median(opens)} ms   a tiny text ${median(tinyOpens)} ms`);
  const rows = page.locator('.table-bar .count[aria-busy=false]');
  await rows.waitFor(PATIENCE);
  report(title('checked and counted'), `${((performance.now() - shownAt) / 1000).toFixed(1)} s later`);

  await page.locator('.content-pane').focus();
  const lines = randomLines(Number((await rows.textContent())!.replace(/\D/g, '')) - 2);
  const jumps = [];
  for (let count = 0; count < JUMPS; count++) jumps.push(await jump(vscode, lines.next().value + 1));
  report(
    title('jump to a random row'),
    `${median(jumps).toFixed(0)} ms   slowest ${Math.max(...jumps).toFixed(0)} ms`,
  );

  const passes = [];
  for (const value of subject.values) {
    if (passes.length > 0) await page.getByRole('button', { name: 'Clear Filters' }).click();
    passes.push(await filter(vscode, subject, value));
  }
  const seconds = median(passes.map((pass) => pass.seconds));
  report(title('filter on a column'), `${seconds.toFixed(2)} s, ${(SIZE / 1e6 / seconds).toFixed(0)} MB/s`);
  report(title('memory after the filters'), await memory(vscode));
  if (!findProgram('mlr')) return;
  const start = performance.now();
  const condition = `$${subject.column} == "${subject.values[0]}"`;
  const { stdout } = spawnSync('mlr', [subject.flag, '--onidx', 'filter', condition, 'then', 'count', path]);
  const ratio = seconds / ((performance.now() - start) / 1000);
  report(
    title('the same filter by mlr'),
    `ratio ${ratio.toFixed(2)}, ${Number(stdout)} rows to our ${passes[0].count}`,
  );
}

async function measureWide(vscode: Workbench): Promise<void> {
  const row = (cell: (at: number) => string): string =>
    `${Array.from({ length: 3000 }, (_, at) => cell(at)).join('\t')}\n`;
  const rows = Array.from({ length: 500 }, (_, line) => row((at) => ((line * at) % 997).toFixed(1)));
  await vscode.write('wide.tsv.gz', gzipSync(row((at) => `gene${at}`) + rows.join('')));
  await clickToFirstLine(vscode, 'wide.tsv.gz');
  await vscode.editorPage().locator('.table-bar .count[aria-busy=false]').waitFor(PATIENCE);
  const times = await vscode
    .editorPage()
    .locator('.content-pane')
    .evaluate(async (pane, count) => {
      const frames = [];
      for (let last = await new Promise(requestAnimationFrame); frames.length < count;) {
        pane.scrollLeft += 60;
        frames.push(-last + (last = await new Promise(requestAnimationFrame)));
      }
      return frames;
    }, SCROLL_FRAMES);
  report(
    'a frame, scrolling 3,000 columns',
    `${median(times).toFixed(0)} ms   slowest ${Math.max(...times).toFixed(0)} ms`,
  );
}

void main(async () => {
  const [csv, jsonl] = process.argv.slice(2);
  const subjects: [string, Subject][] = [
    [
      csv,
      { suffix: 'csv', column: 'city', values: ['Oslo', 'Graz', 'Cork'], numeric: 'total', flag: '--icsv' },
    ],
    [
      jsonl,
      {
        suffix: 'jsonl',
        column: 'action',
        values: ['checkout', 'search', 'add_to_cart'],
        numeric: 'milliseconds',
        flag: '--ijsonl',
      },
    ],
  ];
  for (const [path, subject] of subjects) {
    const alone = ['--require', 'tsx/cjs', 'bench/table-worker.ts', path, subject.numeric, '500'];
    report(
      `${subject.suffix}: "greater", worker alone`,
      execFileSync(process.execPath, alone).toString().trim(),
    );
    const vscode = await launch({ settings: { 'gzlens.open': 'overview', 'gzlens.cache': false } });
    try {
      await vscode.write('first.gz', gzipSync('text'));
      await clickToFirstLine(vscode, 'first.gz');
      report('memory with a tiny file open', await memory(vscode));
      await measure(vscode, path, subject);
      if (path === csv) await measureWide(vscode);
    } finally {
      await vscode.stop();
    }
  }
});
