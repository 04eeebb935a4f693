import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { appendFileSync, copyFileSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { type Address, decodeAddress } from '../../../extension/documents/address';
import { member } from '../../fixtures/gzip';
import { useScratch } from '../../fixtures/scratch';
import { startWorker } from '../../fixtures/worker';
import {
  copyInputs,
  type Hints,
  observeFile,
  observeOutput,
  unescaped,
  withIdentity,
} from '../../released/observe';
import { observePage, type PageCase } from '../../released/observe-page';
import { assertKeeps, releases, today } from '../../released/recordings';

interface Cache {
  name: string;
  entryTable: string;
  answers: { line: string; result: unknown }[];
}

for (const release of releases)
  describe(`what release ${release.name} stored`, () => {
    const scratch = useScratch();

    for (const { name, hints, result } of release.read<{ name: string; hints?: Hints; result: unknown }[]>(
      'written',
    ))
      it(`opens whole: the file ${name}`, async () => {
        assertKeeps(await observeFile(today, release.path('written', name), hints), result);
      });

    it('names the same content: each URI, from a tab or a workspace file', () => {
      for (const { address, forms } of release.read<{ address: Address; forms: string[][] }[]>('uris'))
        for (const [query, path] of forms)
          assert.deepEqual(
            { query, address: unescaped(decodeAddress(query, path)) },
            { query, address: unescaped(address) },
          );
    });

    for (const page of release.read<(PageCase & { result: unknown })[]>('pages'))
      it(`restores the same page: ${page.title}`, () => {
        assertKeeps(observePage(today, page), page.result);
      });

    for (const { name, stamp } of release.read<{ name: string; stamp: string }[]>('stamps'))
      it(`tells a page that its place in ${name} holds, also once the file has grown`, async () => {
        copyInputs(release.path('inputs'), scratch.path());
        const path = scratch.path(name);
        const params = { file: { uri: `file:${name}`, name, path }, since: withIdentity(stamp, path) };
        const client = startWorker();
        try {
          assert.equal((await client.request('describe', params)).change, 'none');
          appendFileSync(path, member('more\n'));
          assert.equal((await client.request('describe', params)).change, 'grew');
        } finally {
          await client.dispose();
        }
      });

    for (const { name, entryTable, answers } of release.read<Cache[]>('caches'))
      for (const { line, result } of answers)
        it(`is used or rebuilt: the cache, for ${line}`, () => {
          const path = scratch.write(name, readFileSync(release.path('cache', name)));
          const stem = `cache/${createHash('sha256').update(path).digest('hex').slice(0, 32)}`;
          mkdirSync(scratch.path('cache'));
          copyFileSync(release.path('cache', `${name}.index`), scratch.path(`${stem}.index`));
          scratch.write(`${stem}.entries`, deflateSync(withIdentity(entryTable, path)));
          assertKeeps(observeOutput(today, `GZLENS_CACHE_DIR=cache ${line}`, scratch.path()), result);
          // An entry under another name would mean that the release's had not been looked at.
          assert.deepEqual(
            readdirSync(scratch.path('cache')).filter((entry) => !`cache/${entry}`.startsWith(stem)),
            [],
          );
        });
  });
