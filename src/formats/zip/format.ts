/** zip (PKWARE's APPNOTE). */
import type { IndexedFormat } from '../../core/format/definition';
import { suffixList } from '../../core/names/file-names';
import { ZipArchive } from './read/archive';
import { readCentralDirectory } from './read/directory';
import { findSplitZip } from './read/split';
import { hasZipAtEnd } from './read/stub';
import { compressToZip } from './write/compress';
import { documentSuffixes } from './write/mimetype';

/** The editor is offered for files with these suffixes. */
const opened =
  'zip zipx jar war ear aar apk ipa whl egg vsix nupkg xpi crx epub docx xlsx pptx odt ods odp kmz cbz';
/** A target with one of these is written as a zip. A Chrome extension (`crx`) needs a header that we do not write. */
const written = `zip zipx jar war ear aar apk aab ipa whl egg nupkg snupkg vsix xpi appx msix kmz cbz npz pyz 3mf
  docx docm dotx xlsx xlsm xltx pptx pptm potx vsdx`;

export const zip: IndexedFormat = {
  kind: 'archive',
  name: 'zip',
  suffixes: Object.fromEntries(suffixList(opened).map((suffix) => [suffix, ''])),
  recognise: { signatures: ['504b0304', '504b0506', '504b0708', '504b3030504b'], tail: hasZipAtEnd },
  readDirectory: async (source, options) =>
    new ZipArchive(source, await readCentralDirectory(source, options.nameEncoding), options),
  parts: { suffix: /\.(zipx?|zx?\d{2,})$/i, find: findSplitZip },
  compressesEntries: true,
  takesPassword: true,
  canEdit: true,
  writer: {
    name: 'zip',
    suffixes: [...suffixList(written), ...documentSuffixes],
    presets: [{ label: 'zip', description: 'files and folders, each an entry', suffix: '.zip' }],
    write: compressToZip,
  },
};
