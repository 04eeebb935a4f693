/** What record.ts asks of a release. Add what a new release can do before recording it. */
import { createHash } from 'node:crypto';
import { deflateRawSync, deflateSync } from 'node:zlib';
import { bgzf, join, member, patched } from '../fixtures/gzip';
import { exampleFiles } from '../fixtures/manual';
import { tar } from '../fixtures/tar';
import { encryptedZip, zip } from '../fixtures/zip';
import type { Hints } from './observe';
import type { PageCase } from './observe-page';

const text = 'one\nTwo words\nthree\ntwofold\na.c\n';
const sound = member(text, { name: 'a.txt', comment: 'a note', mtime: 1_600_000_000 });
const tarred = tar([
  { name: 'd/', type: '5', mode: 0o755 },
  { name: 'd/a.txt', content: text },
  { name: 'b.gz', content: sound },
]);
/** A zstd frame of one raw block, with no checksum (RFC 8878, 3.1.1). */
const frame = join(
  [0x28, 0xb5, 0x2f, 0xfd, 0x20, text.length, (text.length * 8 + 1) & 255, text.length >> 5, 0],
  text,
);

export const inputs = {
  'app.log.gz': exampleFiles['app.log.gz'],
  'broken.gz': exampleFiles['broken.gz'],
  'site.zip': exampleFiles['site.zip'],
  'a.txt': text,
  'a.gz': sound,
  'a.bgz': bgzf(text, 16),
  'a.zz': deflateSync(text),
  'a.raw': deflateRawSync(text),
  'a.zst': frame,
  'a.tar': tarred,
  'a.tar.gz': member(tarred),
  'utf16.gz': member(Buffer.from(`\ufeff${text}`, 'utf16le')),
  'locked.zip': encryptedZip,
  'crc.gz': join(member(text, { crc: 1 }), sound),
  'length.gz': member(text, { size: 1 }),
  'data.gz': join(patched(member(text), 10, 0xff), sound),
  'signed.gz': join(sound, 'signed'),
  'padded.gz': join(sound, Buffer.alloc(20)),
  'cut.zst': frame.subarray(0, -5),
  'cut.tar': tarred.subarray(0, 1040),
  'crc.zip': zip([
    { name: 'a', content: text, crc: 1 },
    { name: 'b', content: 'b' },
  ]),
};

const each = (command: string, names: string) => names.split(' ').map((name) => `${command} ${name}`);

/** In the form that `runCli` takes. */
export const commands = [
  ...each('list --json', 'a.gz a.zz a.zst a.tar.gz site.zip locked.zip'),
  ...each('list --json', 'broken.gz crc.gz signed.gz cut.tar'),
  'list --json --members a.tar.gz',
  'list --json site.zip --entry logs/app.log.gz',
  'list --json - <app.log.gz',
  'list missing.gz',
  'verify --json a.gz a.bgz a.zz a.zst a.tar a.tar.gz site.zip padded.gz',
  'verify --json broken.gz crc.gz length.gz data.gz cut.zst cut.tar crc.zip',
  'verify --json locked.zip a.txt missing.gz',
  'verify signed.gz',
  'verify --no-such-flag a.gz',
  ...each('cat', 'site.zip a.tar.gz broken.gz crc.gz signed.gz a.txt'),
  'cat app.log.gz --member 2 --offset 1 --length 3',
  'cat app.log.gz --member 3',
  'cat a.bgz --line 2 --lines 2 --engine pako --threads 1 --no-cache',
  'cat a.tar.gz --entry b.gz/a.txt',
  'cat --raw - <a.raw',
  'GZLENS_PASSWORD=right cat locked.zip --entry a',
  'GZLENS_PASSWORD=wrong cat locked.zip --entry a',
  'grep -inw two a.gz a.txt utf16.gz',
  'grep -n -A 1 -B 1 -m 1 ^t\\w+e$ a.zst',
  'grep -C 1 (?<=ERROR.)time|^one site.zip a.tar.gz',
  'grep -vcF a.c a.gz a.zz',
  'grep -l part a.gz app.log.gz site.zip',
  'grep three <a.tar.gz',
  'grep absent a.gz',
  'grep one crc.gz',
  'grep one signed.gz',
  'grep ( a.gz',
  ...each(
    'compress a.txt -o',
    'out out.zst out.zip out.zz out.bgz out.tar.gz out.tar.zst out.tar out.xz a.gz',
  ),
  'compress a.tar -o out.tar.gz',
  'compress -o out.tar.gz <a.tar',
  'compress a.txt -o out.gz --format zlib --level 9 --strategy rle',
  'compress a.txt -o a.gz --force --name other',
  'compress a.txt -o a.gz --append',
  'compress a.txt -o site.zip --append',
  'compress -o - --no-name --level 0 <a.txt',
  'concat a.gz app.log.gz -o out.gz',
  'concat a.gz app.log.gz -o out.gz --single',
  'concat a.gz broken.gz -o out.gz',
  ...each('extract -o out', 'app.log.gz site.zip a.tar.gz crc.zip broken.gz'),
  'extract a.tar -o out --entry d',
  'save-content app.log.gz -o out --members 2-',
  'save-content crc.gz -o out',
  'save-members app.log.gz -o out.gz --members 1',
  ...each('recover --json -o out.gz', 'broken.gz data.gz'),
  'clear-cache',
];

export const dictionary = 'Two words, three words\n'.repeat(4);

/** The commands that write each file, at `OUT`, and what reading it takes. The file `dictionary` is at hand. */
export const writtenByCli: [name: string, lines: string[], hints?: Hints][] = [
  ['members.gz', ['compress a.txt a.tar -o OUT --comment note', 'compress a.txt -o OUT --append --level 0']],
  ['blocks.bgz', ['compress a.txt -o OUT --format bgzf', 'compress a.tar -o OUT --format bgzf --append']],
  ['plain.zz', ['compress a.txt -o OUT --format zlib']],
  ['dictionary.zz', ['compress a.txt -o OUT --format zlib --dictionary dictionary'], { dictionary }],
  ['raw.deflate', ['compress a.txt -o OUT --format deflate'], { raw: true }],
  ['frames.zst', ['compress a.txt -o OUT --level 19', 'compress a.tar -o OUT --append --no-checksum']],
  ['dictionary.zst', ['compress a.txt -o OUT --dictionary dictionary'], { dictionary }],
  ['entries.zip', ['compress a.txt a.gz -o OUT', 'compress a.tar -o OUT --append']],
  ['single.gz', ['concat a.gz app.log.gz -o OUT --single']],
  ['recovered.gz', ['recover broken.gz -o OUT']],
];

/** The same for the library, with the module's exports as `gzlens` and the file's path as `OUT`. */
export const writtenByLibrary: [name: string, code: string, hints?: Hints][] = [
  [
    'flushed.gz',
    `const writer = await gzlens.createWriter(OUT, { name: 'café.log', comment: 'c', mtime: 5, os: 11, text: true, headerCrc: true });
     await writer.write('started\\n');
     await writer.flush('full');
     await writer.setCompression({ level: 1 });
     await writer.startMember({ name: '日本語.log' });
     await writer.write('stopped\\n');
     await writer.finish();`,
  ],
  [
    'streamed.zip',
    `const writer = await gzlens.createZipWriter(OUT);
     await writer.startEntry('é/stored.txt', { method: 'stored', mode: 0o600, mtime: 1600000001, comment: 'c' });
     await writer.write('stored');
     await writer.startEntry('deflated.txt', { mtime: 1600000001 });
     await writer.write('deflated'.repeat(9));
     await writer.finish();`,
  ],
  [
    'edited.zip',
    `(await import('node:fs')).copyFileSync('locked.zip', OUT);
     const zip = await gzlens.editZip(OUT, { password: 'right' });
     await zip.replace('a', 'second secret');
     await zip.add('notes/b', 'added');
     await zip.rename('notes', 'docs');
     await zip.mkdir('empty');
     await zip.commit();`,
    { password: 'right' },
  ],
];

/** A tar that is large enough for the cache, also when compressed, and whose every 32 KB differs from the rest. */
export function largeTar(): Buffer {
  const noise = Array.from({ length: 560 }, (_, index) =>
    createHash('sha256').update(String(index)).digest(),
  );
  const numbers = Array.from({ length: 600 }, (_, index) => `${index}\n`.repeat(8000));
  return tar({ noise: Buffer.concat(noise), numbers: numbers.join(''), last: text });
}

/** What is asked of a cached file, at `FILE`. */
export const cachedCommands = [
  'cat FILE --offset 17000000 --length 40000',
  'cat FILE --line 4000000 --lines 9000',
  'list --json FILE',
];

/** Each is a source's URI and its path. */
export const sources = [
  ['file:///logs/app.log.gz', '/logs/app.log.gz'],
  ['file:///c%3A/My%20Files/caf%C3%A9.zip', '/C:/My Files/café.zip'],
  ['file://server/share/a.zip', '/share/a.zip'],
  ['file:///a%23b%3Fc%2Bd%26member%3D9/100%25%2520.zip', '/a#b?c+d&member=9/100%%20.zip'],
  ['vscode-remote://ssh-remote%2Bhost/srv/a.zip', '/srv/a.zip'],
  ['git:/repo/a.zip?%7B%22ref%22%3A%22~%22%7D', '/repo/a.zip'],
];

export const entries = ['', 'src/main.c', 'a b/é+&%41#?.gz'];

/** Every combination of the keys of a document's URI, but for its source. */
export const documents = [undefined, ...entries.slice(1)].flatMap((entry) =>
  [0, 2].flatMap((layers) =>
    [
      {},
      { member: 2 },
      { excerpt: { offset: 0, length: 0 } },
      { excerpt: { offset: 5_000_000_000, length: 100, encoding: 'utf16le' } },
    ].map((part) => ({ entry, layers, ...part })),
  ),
);

const view = {
  showsMembers: false,
  toggled: [],
  filter: '',
  memberRow: 0,
  memberRows: 5,
  isFollowing: false,
};
const viewer = { isFinding: false, query: { pattern: '', ignoreCase: true }, filter: false };
const query = { pattern: 'time(out)?', regex: true, ignoreCase: false, wholeWord: true };
const whole = { layers: 0 };
const inner = { entry: 'logs/app.log.gz', layers: 1 };
const placeIn = (content: object, isPinned = false) => ({
  content: JSON.stringify(content),
  isPinned,
  position: { key: 4096, lines: 1.5 },
  selection: {
    anchor: { key: 4096, offset: 4096, line: 80, column: 3 },
    caret: { key: 4200, offset: 4200, line: 82, column: 0 },
  },
});
const page = (title: string, state: object, content: PageCase['content'] = whole) => ({
  title,
  content,
  state,
});

/** Between them these have every key of `Saved` in extension/webview/view-state.ts, as the release writes it. */
export const pages: PageCase[] = [
  page('nothing', {}),
  page('a member in a filtered list', {
    view: { ...view, member: 7, filter: 'log', memberRow: 5, memberRows: 9 },
  }),
  page("a tar's members", { view: { ...view, place: { layers: 1 }, showsMembers: true } }),
  page('an entry of an inner archive', {
    view: {
      ...view,
      place: { entry: 'lib/a.jar' },
      selected: 'd/a',
      toggled: [
        ['d', true],
        ['e', false],
      ],
      showsDetails: true,
      entryRows: 12,
    },
  }),
  page('hex', { viewer: { ...viewer, hex: true } }),
  page('wrapped text in a chosen encoding', {
    viewer: { ...viewer, hex: false, wrap: true, encoding: 'shiftjis' },
  }),
  page('an open find box', { viewer: { ...viewer, isFinding: true, query } }),
  page('only the matching lines', { viewer: { isFinding: true, query, filter: true } }),
  page('a filter whose find box is closed', { viewer: { isFinding: false, query, filter: true } }),
  page('a filter with no pattern', { viewer: { ...viewer, isFinding: true, filter: true } }),
  page('a place and a selection', { place: placeIn(whole), seen: { ...whole, stamp: '["1","2",3,"4"]' } }),
  page('a place in an entry', { place: placeIn(inner), seen: { ...inner, stamp: '["1","2",3,"4"]' } }, inner),
  page('a place in other content', { place: placeIn(inner) }),
  page('following at the end', { view: { ...view, isFollowing: true }, place: placeIn(whole, true) }),
  page('following, scrolled up', { view: { ...view, isFollowing: true }, place: placeIn(whole) }),
];
