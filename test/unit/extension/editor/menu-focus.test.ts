import assert from 'node:assert/strict';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { afterPageMenu, notePageFocus } from '../../../../extension/editor/menu-focus';

describe('A command', () => {
  const fromMenu = { webview: 'gzlens.editor' };
  const soon = (running: Promise<void>) => Promise.race([running.then(() => 'runs'), nextTurn('waits')]);

  it("from the page's menu waits until the page has the focus again", async () => {
    notePageFocus(false);
    const running = afterPageMenu(fromMenu);
    assert.equal(await soon(running), 'waits');
    notePageFocus(true);
    assert.equal(await soon(running), 'runs');
    assert.equal(await soon(afterPageMenu(fromMenu)), 'runs');
  });

  it('from anywhere else does not wait', async () => {
    notePageFocus(false);
    for (const argument of [undefined, null, 'a.gz', { path: '/a.gz' }])
      assert.equal(await soon(afterPageMenu(argument)), 'runs');
  });
});
