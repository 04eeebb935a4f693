// What the tests of documents and commands do and look at, beyond the harness.
import assert from 'node:assert/strict';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Locator } from 'playwright-core';
import { member } from '../fixtures/gzip';
import { retry, until, workbench } from './harness';
import { chooseInMenu } from './menus';

let boundKeys = 0;

/** Gives each test of the enclosing `describe` an empty workspace. */
export function useEmptyFolder(): void {
  const empty = async () => {
    const { folder } = workbench();
    for (const name of await readdir(folder)) await rm(join(folder, name), { recursive: true });
  };
  beforeEach(empty);
  after(empty);
}

/** A healthy file of 64 GiB of content, which is still being read whenever a test gets to interrupt. */
export function endlessFile(): Buffer {
  return Buffer.concat(Array<Buffer>(4096).fill(member(Buffer.alloc(16 * 1024 * 1024))));
}

/** Waits until `read` gives `expected`, and shows the difference if it never does. */
export async function eventually<T>(read: () => Promise<T>, expected: T): Promise<void> {
  await until(async () => {
    assert.deepEqual(await read(), expected);
    return true;
  }, JSON.stringify(expected));
}

/** Editors and CodeLenses render a space as a no-break space. */
export async function textsOf(locator: Locator): Promise<string[]> {
  return (await locator.allTextContents()).map((text) => text.replaceAll('\u00a0', ' ').trim());
}

/** The lines of the `gzlens:` document in view. */
export function documentText(): Promise<string[]> {
  return linesOf(workbench().documentLines('gzlens:'));
}

/** An editor keeps its lines in any order, and places them by `top`. */
function linesOf(lines: Locator): Promise<string[]> {
  return lines.evaluateAll((elements) =>
    elements
      .sort((a, b) => parseFloat(a.style.top) - parseFloat(b.style.top))
      .map((element) => element.textContent.replaceAll('\u00a0', ' ')),
  );
}

/** A tab may draw its name's extension as an element of its own. */
export function tabNames(): Promise<string[]> {
  return workbench()
    .tabs()
    .evaluateAll((tabs) =>
      tabs.map((tab) =>
        Array.from(tab.querySelectorAll('.label-name, .label-suffix'), (part) => part.textContent).join(''),
      ),
    );
}

export async function statusItem(
  id: 'gzlens.gzlens.member' | 'status.editor.mode' | 'status.editor.selection',
): Promise<string> {
  return (await textsOf(workbench().page.locator(`.statusbar-item[id="${id}"]:visible`))).join();
}

/** Writes a file and opens all its members as one document, by way of the setting that skips the page. */
export async function openAsText(name: string, bytes: Uint8Array): Promise<void> {
  await workbench().configure({ 'gzlens.open': 'text' });
  await workbench().write(name, bytes);
  await workbench().open(name);
  await workbench().documentLines('gzlens:').first().waitFor();
}

/** Rests the pointer on a character of the document, both counted from 1, until a hover shows. */
export async function hoverAt(line: number, column = 1): Promise<Locator> {
  const { page } = workbench();
  const hover = page.locator('.monaco-editor .monaco-hover:visible');
  const row = workbench()
    .documentLines('gzlens:')
    .nth(line - 1);
  await retry(async (timeout) => {
    await page.locator('.part.titlebar').hover({ position: { x: 300, y: 5 } });
    await hover.waitFor({ state: 'hidden', timeout });
    const box = await row.locator('> span').boundingBox();
    assert.ok(box);
    const characterWidth = box.width / (await row.innerText()).length;
    await page.mouse.move(box.x + (column - 0.7) * characterWidth, box.y + box.height / 2, { steps: 2 });
    await hover.locator('.hover-row').first().waitFor({ timeout });
    return !(await hover.innerText()).includes('Loading');
  }, `a hover on line ${line}`);
  return hover;
}

/** Selects files or folders in the Explorer, and picks an entry of their context menu. */
export async function chooseInExplorer(names: string[], entry: string): Promise<void> {
  const bench = workbench();
  const { page } = bench;
  if (names.length > 1) {
    await bench.explorerItem(names[0]);
    await page.locator('.explorer-folders-view .monaco-list').press('Escape');
    for (const name of names) await (await bench.explorerItem(name)).click({ modifiers: ['ControlOrMeta'] });
  }
  await chooseInMenu(await bench.explorerItem(names[0]), entry);
}

/** Runs a command with an argument, as another program would, by binding a key to it. `effect` then shows. */
export async function pressBound(command: string, args: unknown, effect: Locator): Promise<void> {
  const { page } = workbench();
  // A key of its own each time, since VS Code gives no sign that it has read the file.
  const key = `Control+Alt+Shift+${String.fromCharCode(65 + boundKeys++)}`;
  const bindings = JSON.stringify([{ key: key.replace('Control', 'ctrl'), command, args }]);
  await workbench().run('Preferences: Open Keyboard Shortcuts (JSON)');
  await workbench().documentLines('keybindings.json').first().click();
  await page.evaluate((text) => navigator.clipboard.writeText(text), bindings);
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.press('ControlOrMeta+V');
  await workbench().documentLines('keybindings.json').filter({ hasText: command }).first().waitFor();
  await page.keyboard.press('ControlOrMeta+S');
  await workbench().tabs().and(page.locator('.dirty')).waitFor({ state: 'hidden' });
  await retry(async (timeout) => {
    await page.keyboard.press(key);
    await effect.first().waitFor({ timeout });
    return true;
  }, `the effect of ${command}`);
}

/** Waits for a notification that holds `text`, and gives its whole message. */
export async function notified(text: string | RegExp): Promise<string> {
  const notification = await workbench().notification(text);
  return (await textsOf(notification.locator('.notification-list-item-message')))[0];
}

export async function clickInNotification(text: string | RegExp, button: string): Promise<void> {
  await (await workbench().notification(text)).getByRole('button', { name: button, exact: true }).click();
}

/** Waits until the end of the output channel, which must be in view, matches. Runs of spaces count as one. */
export async function reported(pattern: RegExp): Promise<void> {
  await until(async () => {
    const lines = await linesOf(workbench().page.locator('.part.panel .view-lines .view-line'));
    assert.match(lines.join(' ').replace(/ +/g, ' '), pattern);
    return true;
  }, 'the report in the output channel');
}

export function pickerRow(text: string): Locator {
  return workbench().page.locator('.quick-input-list .monaco-list-row').filter({ hasText: text });
}

/** Waits for a file dialog that offers a path ending in `offered`, and gives it another, below the workspace. */
export async function answerDialog(offered: string, name: string): Promise<void> {
  const { page, folder } = workbench();
  const input = page.locator('.quick-input-box input');
  await until(async () => (await input.inputValue()).endsWith(offered), 'the file dialog');
  await page.locator('.quick-input-list .monaco-list-row').first().waitFor();
  await input.fill(join(folder, name));
  await input.press('Enter');
}

/** Accepts the order that Concatenate Files… shows, and names the target. */
export async function concatenateInto(name: string, choice = 'in this order'): Promise<void> {
  const { page, folder } = workbench();
  const replaces = (await readdir(folder)).includes(name);
  await pickerRow(choice).click();
  await answerDialog('joined.gz', name);
  if (!replaces) return;
  await page.locator('.quick-input-widget').getByText('already exists').first().waitFor();
  await page.locator('.quick-input-box input').press('Enter');
}
