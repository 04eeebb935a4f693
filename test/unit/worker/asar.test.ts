import assert from 'node:assert/strict';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { textsOf } from '../../fixtures/archives';
import { useScratch } from '../../fixtures/scratch';
import { startWorker } from '../../fixtures/worker';

/** Stands in for Electron, whose `fs` looks inside a path through `*.asar` unless the thread sets `process.noAsar`. */
const asElectron = `
  const fs = require('node:fs/promises');
  for (const name of ['open', 'stat', 'lstat']) {
    const original = fs[name];
    fs[name] = (path, ...rest) =>
      !process.noAsar && /\\.asar$/.test(path) ? Promise.reject(new Error('Invalid package')) : original(path, ...rest);
  }
  const blocking = require('node:fs');
  for (const name of ['openSync', 'statSync', 'lstatSync']) {
    const original = blocking[name];
    blocking[name] = (path, ...rest) => {
      if (!process.noAsar && /\\.asar$/.test(path)) throw new Error('Invalid package');
      return original(path, ...rest);
    };
  }
  require(${JSON.stringify(join(__dirname, '../../../dist/worker.js'))});`;

describe("the worker, with Electron's fs", () => {
  const scratch = useScratch();
  const refOf = (name: string) => ({ uri: `file:${name}`, name, path: scratch.path(name) });

  it('zips and extracts an asar file as a file, and leaves the host as it is', async () => {
    mkdirSync(scratch.path('app'));
    scratch.write('app/app.asar', 'packed');
    const client = startWorker({ script: scratch.write('electron.js', asElectron) });
    try {
      await client.write('compress', {
        inputs: [refOf('app')],
        format: 'zip',
        target: scratch.path('a.zip'),
      });
      await client.write('extract', { file: refOf('a.zip'), target: scratch.path('out') });
    } finally {
      await client.kill();
    }
    assert.equal((await textsOf(scratch.path('a.zip')))['app/app.asar'], 'packed');
    assert.equal(readFileSync(scratch.path('out/app/app.asar'), 'utf8'), 'packed');
    assert.equal('noAsar' in process, false);
  });
});
