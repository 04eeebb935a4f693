import assert from 'node:assert/strict';
import { appendFileSync, chmodSync, linkSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { deflateSync, gunzipSync, inflateSync } from 'node:zlib';
import { compressBytes, decompress, type ReaderOptions, verify } from '../../../../src';
import { parseFrameHeader } from '../../../../src/codecs/zstd/frame';
import { Container } from '../../../../src/open/container';
import { openFile } from '../../../../src/open/open-stream';
import {
  type EditQuestion,
  type MemberEdit,
  planEdit,
  saveEdit,
} from '../../../../src/operations/write/edit-member';
import type { EditedText } from '../../../../src/operations/write/edited-text';
import { FileSource } from '../../../../src/platform/files/file-source';
import { numberedLines } from '../../../fixtures/content';
import { bgzfBlock, header, join, littleEndian, member, subfield } from '../../../fixtures/gzip';
import { useScratch } from '../../../fixtures/scratch';
import { text } from '../../../fixtures/sources';
import { tar } from '../../../fixtures/tar';
import { itExceptOnWindows } from '../../../fixtures/windows';
import { zip } from '../../../fixtures/zip';
import { skippableFrame, storedFrame, trainedDictionary } from '../../../fixtures/zstd';

describe('editing a member', () => {
  const scratch = useScratch();
  const limit = 20 * 1024 * 1024;
  const opened: Container[] = [];
  afterEach(() => Promise.all(opened.splice(0).map(({ file }) => file.close())));

  async function open(path: string, options: ReaderOptions = {}) {
    opened.push(new Container(await openFile(await FileSource.open(path), options)));
    return opened[opened.length - 1];
  }

  const plan = async (bytes: Uint8Array, question: Partial<EditQuestion> = {}) =>
    planEdit(await open(scratch.write('a.gz', bytes)), { name: 'a.gz', limit, ...question }, {});

  /** Starts to edit, and gives the function that saves. */
  async function start(target: string, member?: number, options?: ReaderOptions) {
    const found = await planEdit(await open(target, options), { name: 'a.gz', limit, member }, {});
    assert.equal(found.kind, 'ready');
    const warnings: string[] = [];
    return async (
      content: Uint8Array | string,
      how: Partial<EditedText> = {},
      edit: Partial<MemberEdit> = {},
    ) => {
      const { encoding = 'utf8' } = how;
      const saved = await saveEdit(
        () => open(target, options),
        {
          target,
          name: 'a.gz',
          limit,
          basis: found.state,
          reading: { encoding, lineEnd: '\n' },
          text: { bytes: Buffer.from(content), writtenIn: encoding, encoding, characters: '', ...how },
          ...edit,
        },
        { onWarning: (warning) => warnings.push(warning) },
      );
      return { ...saved, warnings, bytes: readFileSync(target) };
    };
  }

  const edited = async (bytes: Uint8Array, content: string, member?: number, options?: ReaderOptions) =>
    (await (await start(scratch.write('a.gz', bytes), member, options))(content)).bytes;

  it('keeps the header but for its time, the other members and the padding', async () => {
    const fields = {
      name: Buffer.from('café.txt'),
      comment: Buffer.from('naïve', 'latin1'),
      extra: subfield('AP', 'own'),
      os: 11,
      text: true,
      extraFlags: 2,
      headerCrc: true,
    };
    const [before, after] = [member('one\n', { level: 0 }), join(member('three\n'), Buffer.alloc(700))];
    const started = Math.floor(Date.now() / 1000);
    const bytes = await edited(join(before, member('two\n', { ...fields, mtime: 5 }), after), 'TWO\n', 2);
    const mtime = bytes.readUInt32LE(before.length + 4);
    assert.ok(mtime >= started);
    assert.deepEqual(bytes, join(before, member('TWO\n', { ...fields, mtime, level: 9 }), after));
    assert.deepEqual(scratch.names(), ['a.gz']);
  });

  it('keeps a time that is not set, and the fastest level', async () => {
    const content = text(Buffer.from(numberedLines(2000)));
    const fastest = { extraFlags: 4, level: 1 };
    assert.deepEqual(await edited(member('old', fastest), content), member(content, fastest));
  });

  it('leaves the file alone when the content is the same', async () => {
    const stored = member('same\n', { level: 0, mtime: 5 });
    assert.deepEqual(await edited(stored, 'same\n'), stored);
  });

  it('can empty a member of each format, and fill it again', async () => {
    for (const stored of [member('a'), deflateSync('a'), join(skippableFrame('note'), storedFrame('a'))]) {
      const empty = await edited(stored, '');
      assert.equal(text(await decompress(empty)), '');
      assert.equal(text(await decompress(await edited(empty, 'b'))), 'b');
    }
  });

  it("keeps a zlib stream's window, level and dictionary, and gives none to a stream without", async () => {
    const dictionary = Buffer.from('some words that come again');
    for (const options of [{ windowBits: 10, level: 9, dictionary }, { level: 1 }]) {
      const bytes = await edited(deflateSync('old', options), 'words that come', 1, { dictionary });
      assert.deepEqual(bytes, deflateSync('words that come', options));
      assert.equal(text(inflateSync(bytes, options)), 'words that come');
    }
  });

  it("keeps a zstd frame's checksum flag and the frames around it, and makes one frame of any size", async () => {
    const content = 'a line\n'.repeat(2_500_000);
    for (const checksum of [true, false]) {
      const note = skippableFrame('note');
      const bytes = await edited(
        join(note, await compressBytes('old', { format: 'zstd', checksum }), note),
        content,
      );
      assert.deepEqual([bytes.subarray(0, note.length), bytes.subarray(-note.length)], [note, note]);
      const { memberCount, size, uncheckedCount, problems } = await verify(bytes);
      assert.deepEqual(
        [memberCount, size, uncheckedCount, problems],
        [3, content.length, Number(!checksum), []],
      );
    }
  });

  it("keeps a zstd frame's dictionary, whether it was chosen or the file carries it", async () => {
    const options = { dictionary: trainedDictionary };
    const frame = await compressBytes('old', { format: 'zstd', ...options });
    const carried = join(
      littleEndian(0x184d2a5d, 4),
      littleEndian(trainedDictionary.length, 4),
      trainedDictionary,
    );
    const bytes = await edited(frame, 'new', 1, options);
    assert.deepEqual(parseFrameHeader(bytes), parseFrameHeader(Buffer.from(frame)));
    assert.equal(text(await decompress(bytes, options)), 'new');
    assert.deepEqual(await edited(join(carried, frame), 'new'), join(carried, bytes));
  });

  const frame = storedFrame('text');
  const refusals: [string, Uint8Array, RegExp, member?: number][] = [
    ['a wrong checksum', member('a', { crc: 1 }), /it is damaged\. CRC-32 mismatch/],
    ['damage in another member', join(member('a'), header()), /it is damaged\. Member 2/, 1],
    ['a file that is cut', member('abc').subarray(0, -3), /it is damaged/],
    ['bytes after the last member', join(member('a'), 'signed'), /it is not healthy/],
    ['BGZF', join(bgzfBlock('a'), bgzfBlock('b'), bgzfBlock('')), /BGZF, and its index/],
    ['BGZF after another member', join(member('a'), bgzfBlock('b'), bgzfBlock('')), /BGZF/, 1],
    ['dictzip', member('a', { extra: subfield('RA', 'chunks') }), /extra field \(RA, of dictzip\)/],
    ['a WARC record with its lengths', member('a', { extra: subfield('sl', '12345678') }), /sl, of WARC/],
    ['a seek table', join(frame, [0x5e, 0x2a, 0x4d, 0x18, 4, 0, 0, 0, 0xb1, 0xea, 0x92, 0x8f]), /seek table/],
    ['pzstd', join([0x50, 0x2a, 0x4d, 0x18, 4, 0, 0, 0], littleEndian(frame.length, 4), frame), /pzstd/],
    ['a skippable frame', join(frame, skippableFrame('note')), /frame 2 is a skippable one/, 2],
    ['two layers', member(member('a')), /several layers of compression, with gzip inside/],
    ['a tar inside', member(tar({ a: 'a' })), /it holds a tar archive/],
    ['a zip', zip({ a: 'a' }), /it is a zip archive/],
    ['binary content', member(Buffer.from([0, 1, 2, 0, 0, 200, 3])), /not text/],
    ['content over the limit', member('a'.repeat(limit + 1)), /over the 20 MiB limit/],
    ['a member that is not there', member('a'), /no member 2/, 2],
  ];
  for (const [what, bytes, reason, member] of refusals)
    it(`is refused for ${what}`, () => assert.rejects(plan(bytes, { member }), reason));

  it('takes the only member with content, and says when there are several', async () => {
    const found = await plan(join(member(''), member('a'), member('')));
    assert.equal(found.kind === 'ready' && found.state.member, 2);
    assert.deepEqual(await plan(join(member('a'), member(''), member('b'))), { kind: 'several-members' });
  });

  it('starts only from the text that is stored, in an encoding that gives every byte back', async () => {
    const stored = member(Buffer.from('one\r\ncafé\r', 'latin1'));
    const shownAs = (text: string, encoding: string) => plan(stored, { shown: { text, encoding } });
    assert.equal((await shownAs('one\ncafé\n', 'windows1252')).kind, 'ready');
    assert.deepEqual(await shownAs('one\ncafe\n', 'windows1252'), { kind: 'other-text' });
    assert.deepEqual(await shownAs('one\ncaf\ufffd\n', 'utf8'), { kind: 'lossy', lineNumber: 2 });
  });

  it('keeps the encoding, with or without its mark, unless the user chooses another', async () => {
    const utf16 = (text: string) => Buffer.from(text, 'utf16le');
    const cases: [
      stored: Uint8Array | string,
      string,
      Uint8Array | string,
      Partial<EditedText>,
      Uint8Array | string,
    ][] = [
      [utf16('\ufeffa\r\nb\nc\n'), 'utf16le', utf16('\ufeffé\nb\nc\n'), {}, utf16('\ufeffé\r\nb\nc\n')],
      [utf16('some old text\n'), 'utf16le', utf16('\ufeffnew\n'), {}, utf16('new\n')],
      ['\ufeffa', 'utf8bom', '\ufeffé', {}, '\ufeffé'],
      ['\ufeffa', 'utf8bom', 'é', { writtenIn: 'utf8' }, '\ufeffé'],
      [join([0xe8]), 'iso88591', 'é', { writtenIn: 'utf8', characters: 'é' }, join([0xe9])],
      ['\ufeffa', 'utf8bom', 'é', { encoding: 'utf8' }, 'é'],
      ['a', 'utf8', utf16('\ufeffé'), { encoding: 'utf16le' }, utf16('\ufeffé')],
    ];
    for (const [stored, encoding, written, how, expected] of cases) {
      const save = await start(scratch.write('a.gz', member(stored)));
      const { bytes } = await save(written, { encoding, ...how }, { reading: { encoding, lineEnd: '\n' } });
      assert.deepEqual(gunzipSync(bytes), join(expected));
    }
  });

  it('saves no character that the encoding lacks, and nothing over the limit', async () => {
    const path = scratch.write('a.gz', member('a'));
    const save = await start(path);
    await assert.rejects(
      save('a?', { encoding: 'iso88591', characters: 'a€' }),
      /cannot store "€" \(U\+20AC\)/,
    );
    await assert.rejects(save('four', {}, { limit: 3 }), { code: 'too-large' });
    assert.deepEqual(readFileSync(path), member('a'));
  });

  it('saves into a file that has changed only on request, and only over the same content', async () => {
    const path = scratch.write('a.gz', member('a'));
    const save = await start(path);
    const { state } = await save('b');
    await assert.rejects(save('c'), { code: 'changed' });
    appendFileSync(path, member('+'));
    await assert.rejects(save('c', {}, { basis: state }), { code: 'changed' });
    await assert.rejects(save('c', {}, { basis: { member: 2, digest: state.digest } }), { code: 'changed' });
    const { bytes } = await save('c', {}, { basis: { member: 1, digest: state.digest } });
    assert.deepEqual(bytes, join(member('c'), member('+')));
  });

  it('lets one of two saves from the same version through', async () => {
    const path = scratch.write('a.gz', join(member('a'), member('b')));
    const saves = [await start(path, 1), await start(path, 2)];
    const results = await Promise.allSettled(saves.map((save) => save('x')));
    assert.deepEqual(results.map(({ status }) => status).sort(), ['fulfilled', 'rejected']);
    assert.match(text(gunzipSync(readFileSync(path))), /^(xb|ax)$/);
  });

  itExceptOnWindows('it has no modes', 'keeps permissions and a link, and tells of a hard link', async () => {
    const path = scratch.write('a.gz', member('a'));
    chmodSync(path, 0o640);
    symlinkSync(path, scratch.path('soft.gz'));
    linkSync(path, scratch.path('hard.gz'));
    const { warnings } = await (await start(scratch.path('soft.gz')))('b');
    assert.deepEqual([readFileSync(path), statSync(path).mode & 0o777], [member('b'), 0o640]);
    assert.ok(lstatSync(scratch.path('soft.gz')).isSymbolicLink());
    assert.match(warnings.join(), /1 other hard link/);
  });
});
