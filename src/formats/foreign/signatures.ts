/** Files that gzlens cannot read but can name, by the bytes that they start with. */
import type { Format, Identity } from '../../base/format';

/** The pattern is matched against the first bytes as Latin-1 text. */
type Signature = [pattern: RegExp, description: string, format?: Format];

/* eslint-disable no-control-regex -- signatures are binary */

// A signature of a few letters includes the bytes after it, since a text file may start with those letters.
const packed: Signature[] = [
  [/^LZIP[\0\x01]/, 'an lzip file, which lzip opens', 'lzip'],
  [/^Rar!\x1a\x07/, 'a RAR archive, which unrar or 7-Zip opens', 'rar'],
  [/^!<thin>\n/, 'a thin ar archive, which only names its files and does not hold them'],
  [/^\xed\xab\xee\xdb/, 'an rpm package, which rpm2cpio or 7-Zip opens', 'rpm'],
  [/^PAR[1E].{0,32}[\0-\x08\x15\x19]/s, 'a Parquet file', 'parquet'],
  [/^ORC.{0,16}[\0-\x08]/s, 'an ORC file'],
  [/^Obj\x01/, 'an Avro file'],
  [/^ARROW1\0\0/, 'an Arrow file'],
  [/^SEQ[\x04-\x06]/, 'a Hadoop sequence file'],
  [/^CRAM[\x02\x03]/, 'a CRAM file'],
  [/^\x89HDF\r\n\x1a\n/, 'an HDF5 file'],
  [/^\x89LZO\0\r\n\x1a\n/, 'an lzop file'],
  [/^(\xff\x06\0\0(sNaPpY|S2sTwO)|\x82SNAPPY\0)/, 'a Snappy file'],
  [/^mozLz40\0/, "a file in Mozilla's lz4 format"],
  [/^bvx[12n-].{0,8}\0/s, 'an LZFSE file'],
  [/^MSCF\0{4}/, 'a Windows cabinet (.cab)'],
  [/^MSWIM\0{3}/, 'a Windows image (.wim)'],
  [/^xar!\0/, 'a xar archive'],
  [/^..-l[hz][\d]-.{0,12}\0/s, 'an LHA archive'],
  [/^(hsqs|sqsh).{0,8}\0/s, 'a SquashFS image'],
  [/^PACK\0\0\0[\x02\x03]/, 'a git pack'],
  [/^age-encryption\.org\/v1\n/, 'a file encrypted with age'],
  [/^Salted__/, 'a file encrypted with OpenSSL'],
];

/** A search reads these formats as plain bytes. They are listed because they may hold gzip data or a zip. */
const others: Signature[] = [
  [/^%PDF-\d/, 'a PDF document'],
  [/^SQLite format 3\0/, 'an SQLite database'],
  [/^\x89PNG\r\n\x1a\n/, 'a PNG image'],
  [/^\xff\xd8\xff/, 'a JPEG image'],
  [/^GIF8[79]a/, 'a GIF image'],
  [/^(RIFF.{4}(WEBP|WAVE|AVI )|\0.{3}ftyp|\x1aE\xdf\xa3|OggS\0|ID3[\x02-\x04])/s, 'a media file'],
  [/^\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1/, 'an old Office document or a Windows installer'],
  [/^(\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|M<\xb2\xa1|\n\r\r\n.{4}M<\+\x1a)/s, 'a packet capture'],
  [/^\0\x05\x16\x07/, "an AppleDouble file, in which macOS keeps another file's attributes"],
  [/^WARC\/[01]\.\d+\r?\n/, 'a WARC file that is not compressed', 'text'],
];

const program = /^(\x7fELF|MZ.{0,62}\0|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba\xbe)/s;

/** How our formats start once their bytes above 127 have become other characters, or question marks. */
const garbled: [pattern: RegExp, name: string][] = [
  [/^\x1f[?\x80-\uffff]?\x08/, 'gzip data'],
  [/^\([?\x80-\uffff]\/[?\x80-\uffff].{0,8}[\0-\x08]/s, 'zstd data'],
  [/^PK\x03\x04/, 'a zip'],
];

/** The first byte of any of those, or of a byte-order mark before it. */
const garbledStart = /^[\x1f(P\xff\xef]/;

/* eslint-enable no-control-regex */

const signatureSize = 128;

/** One test of all patterns spares most files the others. */
const anySignature = new RegExp(
  [...[...packed, ...others].map(([pattern]) => pattern), program, garbledStart]
    .map(({ source }) => source.slice(1))
    .join('|')
    .replace(/.*/, '^(?:$&)'),
  's',
);

export function isProgram(head: Buffer): boolean {
  return program.test(head.toString('latin1', 0, signatureSize));
}

/** Undefined when the bytes start with no signature that is known here. */
export function identifyForeign(head: Buffer): Identity | undefined {
  const start = head.toString('latin1', 0, signatureSize);
  if (!anySignature.test(start)) return undefined;
  const hider = packed.find(([pattern]) => pattern.test(start));
  const [, description, format = 'unknown'] = hider ?? others.find(([pattern]) => pattern.test(start)) ?? [];
  if (description) return { format, description, hidesContent: hider !== undefined };
  return isProgram(head) ? { format, description: 'a program' } : identifyGarbled(head);
}

/** Recognises a compressed file that some program has decoded as text and saved again. */
function identifyGarbled(head: Buffer): Identity | undefined {
  const isUtf16 = (head[0] === 0xff && head[1] === 0xfe) || (head[1] === 0 && head[3] === 0);
  const text = head.toString(isUtf16 ? 'utf16le' : 'utf8', 0, signatureSize).replace(/^\ufeff/, '');
  const name = garbled.find(([pattern]) => pattern.test(text))?.[1];
  if (!name) return undefined;
  const how = isUtf16 ? "UTF-16 text, as Windows PowerShell's > does" : 'UTF-8 text';
  const description = `${name} that was decoded and saved as ${how}. That ruins it, so get the original again`;
  return { format: 'unknown', description, hidesContent: true };
}
