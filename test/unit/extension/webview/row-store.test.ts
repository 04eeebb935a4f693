import assert from 'node:assert/strict';
import type { Entry } from '../../../../extension/webview/viewer/model/entries';
import { type Lookup, mostBlocks, RowStore } from '../../../../extension/webview/viewer/model/row-store';
import { answers, lineBytes, Lines } from './rows';

const lineOf = (found: Lookup) => (typeof found === 'string' ? found : found.row.line);

function storeOf(count: number) {
  const source = new Lines(count);
  const store = new RowStore(source, () => undefined);
  const load = async (key: number): Promise<Entry> => {
    store.sweep();
    store.at(key);
    await answers();
    return store.at(key) as Entry;
  };
  return { source, store, load };
}

describe('The row store', () => {
  it('fetches a block once, and then finds the row that covers a key', async () => {
    const { source, store } = storeOf(100);
    assert.deepEqual([store.at(2150), store.at(2999)], ['pending', 'pending']);
    await answers();
    assert.deepEqual([store.at(2150), store.at(2999)].map(lineOf), [22, 30]);
    assert.equal(source.requests.length, 1);
  });

  it('gives the nearest row for a key outside the content, and none for no content', async () => {
    assert.equal(lineOf(await storeOf(25).load(1e12)), 25);
    assert.equal(lineOf(await storeOf(25).load(-5)), 1);
    assert.equal(lineOf(await storeOf(0).load(0)), 'none');
  });

  it('steps into the next block, and not past either end', async () => {
    const { store, load } = storeOf(11);
    assert.equal(store.beside(await load(0), -1), 'none');
    const tenth = await load(9 * lineBytes);
    assert.equal(store.beside(tenth, 1), 'pending');
    await answers();
    assert.equal(lineOf(store.beside(tenth, 1)), 11);
    assert.equal(store.beside(await load(10 * lineBytes), 1), 'none');
  });

  it('starts at the first key, and steps over blocks in which no row starts', async () => {
    const { source, store } = storeOf(100);
    const fetch = source.fetch.bind(source);
    source.firstKey = 2 * source.blockSpan;
    source.fetch = async (index, signal) => {
      const block = await fetch(index, signal);
      return index === 2 || index === 9 ? block : { ...block, entries: [] };
    };
    const settled = async (look: () => Lookup) => {
      while (look() === 'pending') {
        await answers();
        store.sweep();
      }
      return look();
    };
    const first = (await settled(() => store.at(0))) as Entry;
    assert.deepEqual([first, store.beside(first, -1)].map(lineOf), [21, 'none']);
    const before = (await settled(() => store.at(5 * source.blockSpan))) as Entry;
    const after = (await settled(() => store.beside(before, 1))) as Entry;
    assert.deepEqual([before, after, store.beside(after, -1)].map(lineOf), [30, 91, 30]);
  });

  it('cancels a request that is no longer needed', () => {
    const { source, store } = storeOf(100);
    store.at(0);
    store.sweep();
    store.at(5000);
    store.sweep();
    assert.deepEqual(
      source.requests.map(({ signal }) => signal.aborted),
      [true, false],
    );
  });

  it('forgets the blocks that were used longest ago', async () => {
    const { source, store, load } = storeOf(1e6);
    for (let index = 0; index < 2 * mostBlocks; index++) await load(index * source.blockSpan);
    store.sweep();
    assert.equal(store.at((mostBlocks - 1) * source.blockSpan), 'pending');
    assert.notEqual(store.at(mostBlocks * source.blockSpan), 'pending');
  });

  it('serves an outdated block until its successor comes', async () => {
    const { source, store, load } = storeOf(100);
    await load(0);
    source.text = 'newer';
    store.sweep();
    assert.equal((store.at(0) as Entry).row.text, 'some text');
    assert.equal((await load(0)).row.text, 'newer');
  });

  it('fetches only the last block again when the content grows', async () => {
    const { source, load } = storeOf(15);
    await load(0);
    await load(1400);
    source.count = 18;
    await load(0);
    assert.equal(lineOf(await load(1700)), 18);
    assert.deepEqual(
      source.requests.map(({ index }) => index),
      [0, 1, 1],
    );
  });

  it('keeps the reason of a failure, and asks no more until that is cleared', async () => {
    const { source, store, load } = storeOf(100);
    source.failure = 'The disk is gone.';
    await load(0);
    source.failure = undefined;
    assert.equal(lineOf(await load(0)), 'pending');
    assert.equal(store.error, 'The disk is gone.');
    store.error = undefined;
    assert.equal(lineOf(await load(0)), 1);
  });
});
