// What the tests of the page and its viewer do and look at.
import type { Locator } from 'playwright-core';
import { member } from '../fixtures/gzip';
import { until, workbench } from './harness';

export const inPage = (selector: string): Locator => workbench().editorPage().locator(selector);
export const button = (name: string): Locator => workbench().editorPage().getByRole('button', { name });
export const press = (key: string): Promise<void> => workbench().page.keyboard.press(key);

/** The text of each screen line in view. */
export const rows = (): Locator => inPage('.line .text');
export const lineNumbers = (): Locator => inPage('.line .gutter');
export const caretRow = (): Locator => inPage('.line.active .text');

/** Writes a file, clicks it, and gives its path. */
export async function open(name: string, bytes: Uint8Array | string): Promise<string> {
  const path = await workbench().write(name, bytes);
  await workbench().open(name);
  return path;
}

/** Opens a file in the viewer, in a tab that stays, with the keyboard in its text. */
export async function view(name: string, bytes: Uint8Array): Promise<string> {
  const path = await workbench().write(name, bytes);
  await (await workbench().explorerItem(name)).dblclick();
  await rows().first().waitFor();
  await inPage('.content-pane').focus();
  return path;
}

/** The members of a file, each holding one of these texts. */
export function members(...contents: (Uint8Array | string)[]): Buffer {
  return Buffer.concat(contents.map((content, index) => member(content, { name: `part-${index + 1}.log` })));
}

/** A line that tells its number. Every thousandth is an error. */
export function logLine(number: number): string {
  return number % 1000 === 0 ? `ERROR request ${number} timed out` : `INFO request ${number} served`;
}

export function logLines(first: number, last: number): string {
  return Array.from({ length: last - first + 1 }, (_, index) => `${logLine(first + index)}\n`).join('');
}

export async function goTo(destination: string): Promise<void> {
  await press('Control+G');
  await inPage('.go-to-box input').fill(destination);
  await press('Enter');
}

/** An open box gives no sign that Ctrl+F has arrived, so the key is pressed only to open it. */
export async function find(pattern: string): Promise<void> {
  if (!(await inPage('.find-box input').isVisible())) await press('ControlOrMeta+F');
  await inPage('.find-box input').fill(pattern);
}

/** Copies the selection, and gives what arrives on the clipboard. */
export async function copied(): Promise<string> {
  const { page } = workbench();
  await page.evaluate(() => navigator.clipboard.writeText(''));
  await press('ControlOrMeta+C');
  return until(() => page.evaluate(() => navigator.clipboard.readText()), 'text on the clipboard');
}

/** Saves a picture for a person to look at, in each theme that `GZLENS_THEMES` names, as in `dark,light`. */
export async function picture(name: string): Promise<void> {
  const themes = process.env.GZLENS_THEMES?.match(/[\w-]+/g) ?? [];
  for (const theme of themes as ('light' | 'dark' | 'high-contrast')[]) {
    await workbench().theme(theme);
    await inPage(`body.vscode-${theme}`).waitFor();
    await workbench().screenshot(`viewer-${name}-${theme}`);
  }
}
