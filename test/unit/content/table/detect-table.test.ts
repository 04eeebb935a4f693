import assert from 'node:assert/strict';
import { detectTable } from '../../../../src/content/table/detect-table';
import type { TableChoice } from '../../../../src/content/table/dialect';
import type { Table } from '../../../../src/content/table/table';

/** The kind, the delimiter, the line of the first row, and the names. */
function read(name: string, text: string, choice?: TableChoice) {
  const table = detectTable(text.split('\n'), { name, choice });
  if (typeof table !== 'object') return table;
  const { delimiter = '', firstLine } = table.dialect;
  return [table.kind, delimiter, firstLine, table.columns.map((column) => column.name).join('/')];
}

const tables: Record<string, [string, string, (string | number)[]]> = {
  commas: ['a.csv', 'id,name\n1,Ida', ['CSV', ',', 2, 'id/name']],
  'semicolons with decimal commas': ['a.csv', 'a;b\n1,5;2,5\n3,5;4,5', ['CSV', ';', 2, 'a/b']],
  'tabs under the name of CSV': ['a.csv', 'a\tb\nx, y\t2\nz, w\t3', ['TSV', '\t', 2, 'a/b']],
  'bars under no name': ['dump', 'id|city\n1|Oslo\n2|Graz', ['CSV', '|', 2, 'id/city']],
  'a declared delimiter': ['dump', 'sep=;\na,b;c\n1,2;3', ['CSV', ';', 3, 'a,b/c']],
  'a title and a blank line': ['a.csv', 'Sales, May\n\na;b;c\n1;2;3\n4;5;6', ['CSV', ';', 4, 'a/b/c']],
  'a title as a spreadsheet saves it': ['a.csv', 'Sales,,\n,,\na,b,c\n1,2,3', ['CSV', ',', 4, 'a/b/c']],
  'no header': ['a.csv', '1,Oslo\n2,Graz', ['CSV', ',', 1, '/']],
  'repeated and empty names': ['a.csv', ',x,x\n0,1,2\n1,3,4', ['CSV', ',', 2, '/x/x']],
  'years as names': ['a.csv', 'land,2020,2021,2022\nAT,5,7,3', ['CSV', ',', 2, 'land/2020/2021/2022']],
  'a line break in a name': ['a.csv', '"a\nb",c\n1,2', ['CSV', ',', 3, 'a\nb/c']],
  'names in a comment': ['a.csv', '# x,y\n1,2\n3,4', ['CSV', ',', 2, 'x/y']],
  "R's row names": ['a.tsv', 'x\ty\nr1\t1\t2\nr2\t3\t4\nr3\t5\t6', ['TSV', '\t', 2, '/x/y']],
  'a first row with empty cells': ['a.csv', '7,,\n8,1,2\n9,3,4', ['CSV', ',', 1, '//']],
  'a header with empty names': ['a.csv', 'name,,\nbob,x,y\ncarl,z,w', ['CSV', ',', 2, 'name//']],
  'rows that start with #': [
    'a.csv',
    '#tag,count\n#a,1\n#b,2\nplain,3\nother,4',
    ['CSV', ',', 2, '#tag/count'],
  ],
  'rows with a cell too many': [
    'a.csv',
    'id,at,n\n1,Paris, FR,5\n2,Graz, AT,6\n3,Oslo, NO,7',
    ['CSV', ',', 2, 'id/at/n'],
  ],
  'every fifth year as names': [
    'a.csv',
    'land,2000,2005,2010\nAT,5,7,3',
    ['CSV', ',', 2, 'land/2000/2005/2010'],
  ],
  bedGraph: ['a.bdg', 'chr1\t1\t9\t0.5', ['BED', '\t', 1, 'chrom/chromStart/chromEnd/dataValue']],
  'the header of joined files': ['a.csv', 'a,b\n1,2\n\ufeffa,b\n3,4', ['CSV', ',', 2, 'a/b']],
  'one column': ['a.csv', 'n\n1\n2', ['CSV', ',', 2, 'n']],
  'JSON Lines': ['dump', '{"a":1}\n{"b":{"c":2},"a":3}', ['JSON Lines', '', 1, 'a/b']],
  VCF: ['calls', '##fileformat=VCFv4.3\n#CHROM\tPOS\tS1\n1\t5\t0/1', ['VCF', '\t', 3, 'CHROM/POS/S1']],
  BED: ['a.bed', 'track name=x\nchr1\t1\t9\tp', ['BED', '\t', 2, 'chrom/chromStart/chromEnd/name']],
  GFF: [
    'a.gff3',
    '##gff-version 3\nc\t.\tgene\t1\t9\t.\t+\t.\tID=g',
    ['GFF', '\t', 2, 'seqid/source/type/start/end/score/strand/phase/attributes'],
  ],
  SAM: [
    'reads',
    '@HD\tVN:1.6\nr\t0\tc\t1\t60\t2M\t*\t0\t0\tAC\t"I\tNM:i:0',
    ['SAM', '\t', 2, 'QNAME/FLAG/RNAME/POS/MAPQ/CIGAR/RNEXT/PNEXT/TLEN/SEQ/QUAL'],
  ],
};

const others: Record<string, [string, string]> = {
  prose: ['notes.txt', 'One, two, three.\nFour, five, six.\nSeven, eight, nine.\nTen, or, more.'],
  'a log with a comma in its times': ['out', '2026-03-02 12:00:00,123 INFO a\n'.repeat(9)],
  'rows that are no lines': ['a.csv', 'a,b\r1,"x\ny"\r2,z\r'],
  'indented JSON': ['a.json', '{\n  "a": 1,\n  "b": 2\n}'],
  'a contact card': ['ida.vcf', 'BEGIN:VCARD\nVERSION:4.0\nEND:VCARD'],
  'code indented with tabs': ['main.go', 'func a() {\n\tb()\n\tc()\n\td()\n\te()\n\tf()'],
};

describe('detecting a table', () => {
  for (const [title, [name, text, expected]] of Object.entries(tables))
    it(`finds ${title}`, () => assert.deepEqual(read(name, text), expected));

  for (const [title, [name, text]] of Object.entries(others))
    it(`finds none in ${title}`, () => assert.equal(read(name, text), undefined));

  const dialectOf = (text: string) => (detectTable(text.split('\n'), { name: 'a.csv' }) as Table).dialect;

  it('takes a comma for the decimal mark only where no list explains it', () => {
    const rows = ['1;9,5', '1;1,234', '1,"9,5"', '1;1,234.5', '1,"8,12",0.998', '1\t10,5\t1.125'];
    const found = rows.map((row) => dialectOf(`${row}\n${row}\n${row}`).decimalComma);
    assert.deepEqual(found, [true, true, true, false, false, false]);
  });

  it('takes a quote in TSV for a character, unless a field is quoted', () => {
    const found = ['x', '12"', '"x\ny"'].map((cell) => dialectOf(`a\tb\n1\t${cell}\n2\tz`).quotes);
    assert.deepEqual(found, [false, false, true]);
  });

  it('follows what the user says', () => {
    assert.deepEqual(read('a.csv', 'a,b\n1,2', { headerLine: 0 }), ['CSV', ',', 1, '/']);
    assert.deepEqual(read('a.csv', 'a,b\n1;2\n3;4', { headerLine: 2, delimiter: ';' }), [
      'CSV',
      ';',
      3,
      '1/2',
    ]);
    assert.deepEqual(read('a.log', 'a b', {}), ['CSV', ',', 2, 'a b']);
  });
});
