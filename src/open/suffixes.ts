/** What the name of a target says about its format. Other programs go by that name, so what we write must fit it. */
import { visible } from '../base/display';
import { type GzlensError, misuse } from '../base/errors';

/** Zips whose first entry must be `mimetype`: EPUB, OpenDocument, OpenRaster and Krita. */
const documents = 'epub odt ods odp odg odf odb odm ott ots otp otg ora kra';

const written = {
  gzip: 'gz gzip tgz svgz',
  bgzf: 'bgz bgzf bam',
  zlib: 'zlib zz',
  deflate: 'deflate',
  zstd: 'zst zstd tzst',
  zip: `zip zipx jar war ear aar apk aab ipa whl egg nupkg snupkg vsix xpi appx msix kmz cbz npz pyz 3mf
    docx docm dotx xlsx xlsm xltx pptx pptm potx vsdx ${documents}`,
};

const notWritten = {
  xz: 'xz txz',
  bzip2: 'bz2 bzip2 tbz tbz2 tb2',
  lzma: 'lzma tlz',
  lzip: 'lz',
  lz4: 'lz4',
  lzop: 'lzo',
  brotli: 'br',
  Snappy: 'sz snappy',
  '7z': '7z cb7',
  RAR: 'rar cbr',
  tar: 'tar',
  cpio: 'cpio',
  cabinet: 'cab',
  'Debian package': 'deb',
  RPM: 'rpm',
  'Unix compress': 'Z',
};

export type WrittenFormat = keyof typeof written;

/** In lower case, but for `.Z`: gzip itself takes `.z` for its own. */
function suffixOf(target: unknown): string {
  const suffix = (typeof target === 'string' && /\.(\w+)$/.exec(target)?.[1]) || '';
  return suffix === 'Z' ? suffix : suffix.toLowerCase();
}

function lookUp<Name extends string>(table: Record<Name, string>, target: unknown): Name | undefined {
  return (Object.keys(table) as Name[]).find((name) => table[name].split(/\s+/).includes(suffixOf(target)));
}

/** The format that a name stands for, if it is one that we write. */
export function writtenFormatNamed(target: unknown): WrittenFormat | undefined {
  return lookUp(written, target);
}

/** The format that a name stands for, whether or not we write it. */
export function formatNamed(target: unknown): string | undefined {
  return writtenFormatNamed(target) ?? lookUp(notWritten, target);
}

export function isDocumentName(target: unknown): boolean {
  return lookUp({ documents }, target) !== undefined;
}

/** The format of a target for which none is given. */
export function formatForName(target: unknown): WrittenFormat {
  const foreign = lookUp(notWritten, target);
  if (foreign === undefined) return writtenFormatNamed(target) ?? 'gzip';
  throw wrongName(target, 'which gzlens does not write. Choose another name, or give the format (--format)');
}

/** For a copy, whose format is that of its input. A suffix that the input has too misleads nobody anew. */
export function checkNameOfCopy(target: unknown, format: string, input: unknown): void {
  const named = formatNamed(target);
  if (named === undefined || suffixOf(target) === suffixOf(input)) return;
  // BGZF is gzip, and Hadoop calls its zlib files `.deflate`.
  if (named === format || ['bgzf gzip', 'deflate zlib'].includes(`${named} ${format}`)) return;
  throw wrongName(target, `but the output is ${format}. Choose another name`);
}

export function wrongName(target: unknown, rest: string): GzlensError {
  return misuse(`The name ${visible(String(target))} stands for the ${formatNamed(target)} format, ${rest}`);
}
