import assert from 'node:assert/strict';
import type { Entry } from '../../../../extension/webview/viewer/model/entries';
import { Layout } from '../../../../extension/webview/viewer/model/layout';
import { RowStore } from '../../../../extension/webview/viewer/model/row-store';
import { Viewport } from '../../../../extension/webview/viewer/model/viewport';
import { answers, lineBytes, Lines } from './rows';

/** A view four lines high. At a width of 5, each row takes two screen lines. */
function viewOf(count: number, width?: number) {
  const source = new Lines(count);
  const store = new RowStore(source, () => viewport.settle());
  const viewport = new Viewport(store, new Layout({ width, tabSize: 4, hex: false, dividesFirst: false }));
  viewport.height = 4;
  const shown = async () => {
    viewport.settle();
    await answers();
    assert.ok(viewport.isSettled);
    return viewport.frame?.lines.map(({ entry }) => entry.row.line);
  };
  return { source, viewport, shown };
}

describe('The viewport', () => {
  it('scrolls across blocks, by lines and by parts of one', async () => {
    const { viewport, shown } = viewOf(100);
    viewport.scrollBy(28.25);
    assert.deepEqual(await shown(), [29, 30, 31, 32, 33]);
    assert.equal(viewport.frame?.hidden, 0.25);
    viewport.scrollBy(-20.25);
    assert.deepEqual(await shown(), [9, 10, 11, 12]);
  });

  it('stops at either end', async () => {
    const { viewport, shown } = viewOf(25);
    viewport.scrollBy(1000);
    assert.deepEqual(await shown(), [22, 23, 24, 25]);
    assert.ok(viewport.frame?.atEnd);
    viewport.scrollBy(-1000);
    assert.deepEqual(await shown(), [1, 2, 3, 4]);
  });

  it('shows content that is shorter than itself, or empty', async () => {
    assert.deepEqual(await viewOf(2).shown(), [1, 2]);
    assert.deepEqual(await viewOf(0).shown(), []);
  });

  it('counts the screen lines of wrapped rows', async () => {
    const { viewport, shown } = viewOf(100, 5);
    viewport.scrollBy(3);
    assert.deepEqual(await shown(), [2, 3, 3, 4]);
    assert.deepEqual(viewport.range(), { top: 1.5 * lineBytes, bottom: 3.5 * lineBytes });
  });

  it('is exact at a billion lines, and fetches only the blocks around it', async () => {
    const { source, viewport, shown } = viewOf(1e9);
    viewport.scrollToEnd();
    assert.deepEqual(await shown(), [999_999_997, 999_999_998, 999_999_999, 1e9]);
    viewport.scrollBy(-10.5);
    assert.equal((await shown())?.[0], 999_999_986);
    assert.equal(viewport.range().top, 999_999_985.5 * lineBytes);
    assert.ok(source.requests.length <= 3);
  });

  it('keeps its rows while those of a new position are on their way', async () => {
    const { viewport, shown } = viewOf(1000);
    await shown();
    viewport.position = { key: 500 * lineBytes, lines: 0 };
    viewport.settle();
    assert.deepEqual([viewport.isSettled, viewport.frame?.lines[0].entry.row.line], [false, 1]);
    assert.deepEqual(await shown(), [501, 502, 503, 504]);
  });

  it('moves to reveal a line only when that is out of view', async () => {
    const { viewport, shown } = viewOf(100);
    await shown();
    const reveal = (line: number, where: 'nearest' | 'middle') => {
      const entry = viewport.store.at((line - 1) * lineBytes) as Entry;
      viewport.reveal(viewport.layout.lineAt(entry, 0), where);
      return shown();
    };
    assert.deepEqual(await reveal(4, 'middle'), [1, 2, 3, 4]);
    assert.deepEqual(await reveal(5, 'nearest'), [2, 3, 4, 5]);
    assert.deepEqual(await reveal(15, 'middle'), [13, 14, 15, 16]);
    assert.deepEqual(await reveal(7, 'nearest'), [7, 8, 9, 10]);
  });
});
