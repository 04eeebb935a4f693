// Makes the files in samples/ that are missing, after a build. Delete one, or the folder, to have it made again.
import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip, gzipSync } from 'node:zlib';
import { require } from 'tsx/cjs/api';
import { compressBytes } from '../dist/index.mjs';
import { main } from './commands.mjs';
import { eventLines, orderRows, variantLines } from './table-text.mjs';
import { busyDay, logText } from './log-text.mjs';
import { root } from './project.mjs';

const { tar } = require('../test/fixtures/tar.ts', import.meta.url);
const { toolMade } = require('../test/fixtures/tool-made.ts', import.meta.url);
const { crawl } = require('../test/fixtures/warc.ts', import.meta.url);
const { zip } = require('../test/fixtures/zip.ts', import.meta.url);

const LARGE_SIZE = 256 * 1024 * 1024;
const FIRST_DAY = Date.UTC(2025, 2, 10);
const DAY_MS = 86_400_000;

const README = `# Gzip Lens samples

Click a file in the Explorer.

| file | what it shows |
| --- | --- |
| settings.json.gz | One healthy member opens straight as text. Hover over it to see its header. |
| week.log.gz | Seven members, each with its own name. Double-click one, or open all as text. |
| many-members.log.gz | 20,000 members, and a filter to find one. |
| large.log.gz | 256 MiB of log. Its start shows while the rest is being checked. |
| gzipped-twice.log.gz | A gzip file inside a gzip file. |
| backup.dat | Gzip under another name: right-click, Open With Gzip Lens. |
| site.zip | A tree of entries, which you can edit. One of them is a gzip file. |
| release.tar.gz | The same tree for a tar, with that zip inside. |
| days.log.zst | Three zstd frames. |
| formats/ | A text as xz, bzip2 and lz4, and a 7z. |
| crawl.warc.gz | A web crawl, listed by URL. Select a response, then Open Response Body. |
| tables/ | Orders as CSV, events as JSON Lines, and variants as VCF. Right-click a cell, or press Enter on a row. |
| damaged/ | One fault a file. Right-click the folder, Verify Checksums. |
| rotated/ | Right-click any file, Open Rotated Logs as One. Then click Error, or press Ctrl+G and type 2025-03-12 14:05. |
`;

/** Each sample's path, and a function that gives its bytes in pieces. */
const SAMPLES = {
  'README.md': () => [README],
  'settings.json.gz': () => {
    const settings = { service: 'shop', port: 8080, cache: { ttl: 300 }, regions: ['eu-west', 'us-east'] };
    const text = `${JSON.stringify(settings, null, 2)}\n`;
    return [member(text, 'settings.json', FIRST_DAY, 'Exported before the spring sale')];
  },
  'week.log.gz': () => [0, 1, 2, 3, 4, 5, 6].map(day),
  'many-members.log.gz': function* () {
    for (let batch = 1; batch <= 20_000; batch++) {
      const start = FIRST_DAY + batch * 60_000;
      yield member(log(600, batch, start), `batch-${batch}.log`, start);
    }
  },
  'large.log.gz': () => {
    const gzip = createGzip({ level: 3 });
    pipeline(logText(LARGE_SIZE), gzip).catch((error) => gzip.destroy(error));
    return gzip;
  },
  'gzipped-twice.log.gz': () => [member(day(0), 'shop.log.gz', FIRST_DAY)],
  'backup.dat': () => [day(0), day(1)],
  'site.zip': () => [site()],
  'release.tar.gz': () => [gzipSync(tar({ 'release/build.log': log(8000), 'release/site.zip': site() }))],
  'days.log.zst': async function* () {
    for (const index of [0, 1, 2])
      yield compressBytes(log(4000, index + 1, FIRST_DAY + index * DAY_MS), { format: 'zstd' });
  },
  'formats/notes.txt.xz': () => [toolMade('text.xz'), toolMade('text.sha256.xz')],
  'formats/notes.txt.bz2': () => [toolMade('text.bz2')],
  'formats/notes.txt.lz4': () => [toolMade('text.lz4')],
  'formats/files.7z': () => [toolMade('solid.7z')],
  'crawl.warc.gz': () => [crawl()],
  'tables/orders.csv.gz': () => [gzipSync(Buffer.concat([...orderRows(24 * 1024 * 1024)]))],
  'tables/events.jsonl.gz': () => [gzipSync(Buffer.concat([...eventLines(12 * 1024 * 1024)]))],
  'tables/variants.vcf.gz': () => [gzipSync(Buffer.concat([...variantLines(6 * 1024 * 1024)]))],
  'damaged/wrong-checksum.log.gz': () => [day(0), overwritten(day(1), -8, 4), day(2)],
  'damaged/corrupt-data.log.gz': () => [day(0), overwritten(day(1), 400, 64), day(2)],
  'damaged/cut-short.log.gz': () => [day(0), day(1).subarray(0, -300)],
  'damaged/junk-between.log.gz': () => [day(0), 'logrotate: reopening the log\n', day(1)],
  'damaged/not-gzip.gz': () => ['<!doctype html>\n<title>404 Not Found</title>\n<h1>Not Found</h1>\n'],
  'rotated/shop.log': () => busyDay(3),
  'rotated/shop.log.1': () => busyDay(2),
  'rotated/shop.log.2.gz': () => [
    member(Buffer.concat([...busyDay(1)]), 'shop.log.1', FIRST_DAY + 2 * DAY_MS),
  ],
  'rotated/shop.log.3.gz': () => [member(Buffer.concat([...busyDay(0)]), 'shop.log.1', FIRST_DAY + DAY_MS)],
};

function day(index) {
  const start = FIRST_DAY + index * DAY_MS;
  const name = `shop-${new Date(start).toISOString().slice(0, 10)}.log`;
  return member(log(4000 + 700 * index, index + 1, start), name, start + DAY_MS);
}

function site() {
  return zip({
    'index.html': '<!doctype html>\n<title>Shop</title>\n',
    'logs/access.log': log(20_000),
    'logs/shop.log.gz': Buffer.concat([day(0), day(1)]),
  });
}

/** Whole lines, of at most `size` bytes. */
function log(size, seed, start) {
  const text = Buffer.concat([...logText(size, { seed, start })]);
  return text.subarray(0, text.lastIndexOf('\n', -2) + 1);
}

/** node:zlib writes no name, time or comment, so they are put into its 10-byte header (RFC 1952, 2.3). */
function member(content, name, time, comment) {
  const plain = gzipSync(content);
  plain[3] = comment ? 0x18 : 0x08;
  plain.writeUInt32LE(time / 1000, 4);
  const fields = Buffer.from(comment ? `${name}\0${comment}\0` : `${name}\0`);
  return Buffer.concat([plain.subarray(0, 10), fields, plain.subarray(10)]);
}

/** `offset` counts from the end when it is negative. */
function overwritten(bytes, offset, length) {
  bytes.subarray(offset).fill(0xff, 0, length);
  return bytes;
}

await main(async () => {
  for (const [name, pieces] of Object.entries(SAMPLES)) {
    const path = join(root, 'samples', name);
    if (existsSync(path)) continue;
    console.log(`Making samples/${name}`);
    await mkdir(dirname(path), { recursive: true });
    // An interrupted run must not leave half a sample under its final name.
    await pipeline(pieces(), createWriteStream(`${path}.part`));
    await rename(`${path}.part`, path);
  }
});
