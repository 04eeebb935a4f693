import assert from 'node:assert/strict';
import type { Locator } from 'playwright-core';
import { until } from './until';

/** Waits until the elements that `locator` finds hold exactly these texts, in this order. */
export async function expectTexts(locator: Locator, expected: string[]): Promise<void> {
  await until(async () => {
    const texts = await locator.allTextContents();
    assert.deepEqual(texts.map(plainSpaces), expected);
    return true;
  }, `the texts of ${locator}`);
}

/** Waits until the one element that `locator` finds holds text that matches. */
export async function expectMatch(locator: Locator, pattern: RegExp): Promise<void> {
  await until(async () => {
    const texts = await locator.allTextContents();
    assert.equal(texts.length, 1, `${texts.length} elements were found`);
    assert.match(plainSpaces(texts[0]), pattern);
    return true;
  }, `the text of ${locator}`);
}

/** The text editor draws spaces as non-breaking ones. */
function plainSpaces(text: string): string {
  return text.replaceAll('\u00a0', ' ');
}
