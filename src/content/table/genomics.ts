/** The tables of genomics: tab-separated, with no quotes, under any number of comment lines. */
import { columnsOf, type Table } from './table';

interface Layout {
  kind: Table['kind'];
  suffix: RegExp;
  /** What its first line looks like. */
  start: RegExp;
  comment: RegExp;
  names: string;
  /** Whether a row may have more fields than have names. */
  isOpen?: boolean;
}

const layouts: Layout[] = [
  {
    kind: 'VCF',
    suffix: /\.g?vcf$/,
    start: /^##fileformat=VCF|^#CHROM\tPOS/,
    comment: /^#/,
    names: 'CHROM POS ID REF ALT QUAL FILTER INFO',
  },
  {
    kind: 'GFF',
    suffix: /\.g[ft]f[23]?$/,
    start: /^##gff-version/,
    comment: /^#/,
    names: 'seqid source type start end score strand phase attributes',
  },
  {
    kind: 'SAM',
    suffix: /\.sam$/,
    start: /^@(?:HD|SQ|RG|PG)\t\w\w:/,
    comment: /^@/,
    names: 'QNAME FLAG RNAME POS MAPQ CIGAR RNEXT PNEXT TLEN SEQ QUAL',
    isOpen: true,
  },
  {
    kind: 'BED',
    suffix: /\.(?:bedgraph|bdg)$/,
    start: /^track .*type=bedGraph/,
    comment: /^(?:#|track\b|browser\b)/,
    names: 'chrom chromStart chromEnd dataValue',
  },
  {
    kind: 'BED',
    suffix: /\.bed\d*$/,
    start: /^(?:track [^\t]*name=|browser position )/,
    comment: /^(?:#|track\b|browser\b)/,
    names:
      'chrom chromStart chromEnd name score strand thickStart thickEnd itemRgb blockCount blockSizes blockStarts',
  },
];

/** Returns `more` if the comments fill the sample. */
export function detectGenomics(lines: string[], name: string): Table | 'more' | undefined {
  const layout =
    layouts.find(({ start }) => start.test(lines[0] ?? '')) ??
    layouts.find(({ suffix }) => suffix.test(name));
  if (!layout) return undefined;
  const { kind, comment, isOpen } = layout;
  const first = lines.findIndex((line) => line !== '' && !comment.test(line));
  if (first < 0) return 'more';
  // A .vcf may be a contact card, and a .bed may be PLINK's.
  if (!lines[first].includes('\t')) return undefined;

  const rows = lines
    .slice(first, first + 200)
    .flatMap((line) => (comment.test(line) ? [] : [line.split('\t')]));
  const header = /^#chrom\t/i.test(lines[first - 1] ?? '')
    ? lines[first - 1].slice(1).split('\t')
    : undefined;
  const known = layout.names.split(' ');
  const width = header?.length ?? (kind === 'BED' ? rows[0].length : known.length);
  const names = header ?? Array.from({ length: width }, (_, index) => known.at(index) ?? '');
  return {
    kind,
    dialect: {
      delimiter: '\t',
      quotes: false,
      firstLine: first + 1,
      decimalComma: false,
      comments: kind !== 'SAM',
    },
    columns: columnsOf(names, rows, false),
    headerLine: header ? first : 0,
    foldedCount: first - Number(header !== undefined),
    rowWidth: isOpen ? undefined : width,
  };
}
