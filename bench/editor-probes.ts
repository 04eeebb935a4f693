// What the benchmarks of the editor have in common.
import type { Workbench } from '../test/e2e/harness';
import { liveBytes } from '../test/e2e/host';

export const ROUNDS = 5;
const MiB = 2 ** 20;

/** Runs in the window, which looks into its frames at each paint. Polling from here would be coarse. */
export const TIME_OF_FIRST_LINE = `new Promise((resolve) => {
  const shows = (page) => page?.querySelector('.content-pane .line:not(.grid-header), #entries .name[title]') ||
    [...(page?.querySelectorAll('iframe') ?? [])].some((frame) => shows(frame.contentDocument));
  const look = () => (shows(document) ? resolve(Date.now()) : requestAnimationFrame(look));
  look();
})`;

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

export function report(name: string, figure: string): void {
  console.log(`  ${name.padEnd(36)}${figure}`);
}

/** The same lines on every run, spread over the file. */
export function* randomLines(lineCount: number): Generator<number, never> {
  for (let state = 1; ;) {
    state = (state * 48_271) % 0x7fff_ffff;
    yield 1 + (state % lineCount);
  }
}

export async function clickToFirstLine(vscode: Workbench, name: string): Promise<number> {
  await vscode.closeAll();
  await (await vscode.explorerItem(name)).hover();
  const clickedAt = Date.now();
  await vscode.page.mouse.down();
  await vscode.page.mouse.up();
  return (await vscode.page.evaluate<number>(TIME_OF_FIRST_LINE)) - clickedAt;
}

/** In code-server the page shares its JavaScript heap with the workbench, so only the change is the page's. */
export async function memory(vscode: Workbench): Promise<string> {
  const session = await vscode.page.context().newCDPSession(vscode.page);
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize } = await session.send('Runtime.getHeapUsage');
  await session.detach();
  const host = ((await vscode.call(() => process.memoryUsage.rss())) / MiB).toFixed(0);
  const live = ((await liveBytes(vscode)).reduce((sum, size) => sum + size) / MiB).toFixed(1);
  return `window heap ${(usedSize / MiB).toFixed(1)} MiB, extension host ${host} MiB resident and ${live} MiB live`;
}

/** From Enter in the Go To box until the frame that shows the line or the time. A row of a table may start a line before. */
export async function jump(vscode: Workbench, line: number | string): Promise<number> {
  await vscode.page.keyboard.press('Control+G');
  const input = vscode.editorPage().locator('.go-to-box input');
  await input.fill(String(line));
  return input.evaluate(async (element, wanted) => {
    const start = performance.now();
    element.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter' }));
    do await new Promise(requestAnimationFrame);
    while (
      ![0, 1].includes(Number(wanted) - Number(document.querySelector('.active .gutter')?.textContent)) &&
      !(wanted.includes('T') && document.querySelector('.active .text')?.textContent.startsWith(wanted))
    );
    return performance.now() - start;
  }, String(line));
}
