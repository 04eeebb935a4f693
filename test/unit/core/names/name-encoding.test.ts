import assert from 'node:assert/strict';
import { encode } from 'iconv-lite';
import { open } from '../../../../src';
import { TarScanner } from '../../../../src/formats/tar/scanner';
import { EntriesInOrder } from '../../../../src/core/archive/in-order';
import { entriesOf } from '../../../fixtures/archives';
import { noise } from '../../../fixtures/content';
import { member } from '../../../fixtures/gzip';
import { text } from '../../../fixtures/sources';
import { tar } from '../../../fixtures/tar';
import { zip } from '../../../fixtures/zip';

const pathsOf = async (bytes: Buffer, options = {}) =>
  (await entriesOf(bytes, options)).map(({ path }) => path);

const inBoth = {
  cp949: [
    '보고서.hwp',
    '사진/여행.jpg',
    '이력서.doc',
    '새 폴더/문서.txt',
    '김민수.pdf',
    '2024년 예산.xls',
    '자료',
    '음악.mp3',
  ],
  cp950: [
    '文件.txt',
    '報告.doc',
    '照片/臺北.jpg',
    '說明.txt',
    '新增資料夾/功課.doc',
    '許功蓋.txt',
    '履歷表.pdf',
  ],
  gbk: [
    '文档.txt',
    '报告.doc',
    '新建文件夹/照片.jpg',
    '简历.pdf',
    '张伟.doc',
    '合同.pdf',
    '测试',
    '发票2024.xls',
  ],
  shiftjis: [
    '表.txt',
    '資料/ソフト.doc',
    '写真.jpg',
    '請求書.pdf',
    'ﾃｽﾄ.txt',
    'はじめに.txt',
    '予定表/能力.xls',
  ],
  cp866: ['Отчет.doc', 'фото/море.jpg', 'ДОГОВОР.DOC', 'Счет 15.xls', 'план.txt'],
};
const inZip = {
  cp437: ['Größe.txt', 'résumé.doc', 'año.txt', 'Übung 1.pdf', 'MÜLLER.TXT'],
  cp850: ['São João.txt'],
};
const inTar = {
  latin1: [
    'Größe.txt',
    'résumé.doc',
    'año.txt',
    'Übung 1.pdf',
    'é',
    'informações',
    'blåbær.txt',
    'MÜLLER.TXT',
  ],
  eucjp: ['テスト.txt', '資料/写真.jpg', 'はじめに.txt'],
  koi8r: ['Документы/отчет.txt', 'письмо.txt'],
  cp1251: ['Документы/отчет.txt', 'письмо.txt'],
};

describe('names in a legacy code page', () => {
  for (const [format, build, samples] of [
    ['zip', zip, { ...inBoth, ...inZip }],
    ['tar', tar, { ...inBoth, ...inTar }],
  ] as const) {
    for (const [encoding, names] of Object.entries(samples)) {
      it(`are detected as ${encoding} in a ${format}, alone and together`, async () => {
        for (const some of [names, ...names.map((name) => [name])])
          assert.deepEqual(
            await pathsOf(build(some.map((name) => ({ name: encode(name, encoding) })))),
            some,
          );
      });
    }

    it(`are read in the code page of the others in a ${format} when they are valid UTF-8 by chance`, async () => {
      const names = ['图片', '目录', '说明文档.txt'];
      assert.deepEqual(await pathsOf(build(names.map((name) => ({ name: encode(name, 'gbk') })))), names);
    });

    it(`are told apart from UTF-8 and from another code page in one ${format}`, async () => {
      const names = {
        '说明文档.txt': 'gbk',
        '工作报告.txt': 'gbk',
        新建文件夹: 'gbk',
        'テスト資料.txt': 'shiftjis',
        'cafe\u0301 😀': 'utf8',
        é: 'utf8',
      };
      const items = Object.entries(names).map(([name, encoding]) => ({ name: encode(name, encoding) }));
      assert.deepEqual(await pathsOf(build(items)), Object.keys(names));
    });

    it(`are read as the user says in a ${format}`, async () => {
      assert.deepEqual(await pathsOf(build([{ name: encode('Łódź', 'cp852') }]), { nameEncoding: 'cp852' }), [
        'Łódź',
      ]);
    });
  }

  it('keep one spelling in a tar, so that a link far on finds its target', async () => {
    const [first, link] = [encode('적도', 'cp949'), encode('사업 계획서 모음', 'cp949')];
    const bytes = tar([
      { name: first, content: 'one' },
      { name: 'big', content: Buffer.alloc(17 << 20) },
      { name: link, type: '1', link: first },
    ]);
    const entries = await entriesOf(bytes);
    assert.equal(entries[2].linkTarget, entries[0].path);
    assert.equal(text(await (await (await open(bytes)).entry(entries[2].path)).read()), 'one');
  });

  it('are settled by later names in a tar, alike by every way of reading it', async () => {
    const names = ['적도', 'plain', '적도 사진 모음/여행 계획서.txt', 'last'];
    const items = names.map((name, index) => ({ name: encode(name, 'cp949'), content: noise(3000 + index) }));
    const bytes = tar(items);
    for (const form of [bytes, member(bytes)]) assert.deepEqual(await pathsOf(form), names);
    for (const size of [100, 512, 5000, bytes.length]) {
      // A decoder uses one buffer again and again.
      const buffer = Buffer.alloc(size);
      let at = 0;
      const next = async () => {
        const count = at < bytes.length ? bytes.copy(buffer, 0, at) : 0;
        at += count;
        return count ? { value: buffer.subarray(0, count) } : { done: true as const, value: undefined };
      };
      const inOrder = new EntriesInOrder({ next }, new TarScanner(undefined));
      const found = [];
      for await (const entry of inOrder.entries()) {
        const parts = [];
        for await (const part of inOrder.parts(entry)) parts.push(Buffer.from(part.bytes));
        found.push([entry.path, Buffer.concat(parts)]);
      }
      assert.deepEqual(
        found,
        items.map(({ content }, index) => [names[index], content]),
      );
    }
  });
});
