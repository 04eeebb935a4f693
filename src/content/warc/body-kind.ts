/** Tells what a decoded body is, so that an editor can choose its language or show it as a picture. */
import { contentTypeOf, type WarcRecord } from './record';

export interface BodyKind {
  /** The end of the URL's path without its extension. It is stored text. */
  stem: string;
  extension: string;
  /** Whether the bytes are a raster image. SVG is not counted, since it can hold scripts. */
  isImage: boolean;
  /** The character set that the response or the page names, in lower case. */
  charset: string | undefined;
}

const sampleSize = 1024;

const imageSignatures: [RegExp, string][] = [
  [/^\x89PNG\r\n/, 'png'],
  [/^\xff\xd8\xff/, 'jpg'],
  [/^GIF8[79]a/, 'gif'],
  [/^RIFF.{4}WEBP/s, 'webp'],
  [/^.{4}ftypavi[fs]/s, 'avif'],
  [/^BM.{4}\0{4}/s, 'bmp'],
  // eslint-disable-next-line no-control-regex
  [/^\0\0\x01\0[^\0]\0/, 'ico'],
];

const mediaTypes: [RegExp, string][] = [
  [/html/, 'html'],
  [/svg/, 'svg'],
  [/ndjson|jsonl/, 'jsonl'],
  [/json$/, 'json'],
  [/xml$/, 'xml'],
  [/(java|ecma)script$/, 'js'],
  [/\/css$/, 'css'],
  [/\/csv$/, 'csv'],
  [/markdown$/, 'md'],
  [/yaml$/, 'yaml'],
  [/\/pdf$/, 'pdf'],
];

function sampleOf(body: Buffer): string {
  return body.toString('latin1', 0, sampleSize);
}

function imageExtension(body: Buffer): string | undefined {
  const sample = sampleOf(body);
  return imageSignatures.find(([signature]) => signature.test(sample))?.[1];
}

function isText(body: Buffer): boolean {
  return body
    .subarray(0, sampleSize)
    .every((byte) => byte >= 0x20 || (byte >= 9 && byte <= 13) || byte === 0x1b);
}

/** Whether bytes can be shown as they are, and so are not the output of a compressor. */
export function looksDecoded(body: Buffer): boolean {
  return isText(body) || imageExtension(body) !== undefined;
}

/** An image is known by its bytes, since servers often misname one. Text is known by its type, else by its URL. */
export function bodyKind(record: WarcRecord, body: Buffer): BodyKind {
  const contentType = contentTypeOf(record)?.toLowerCase() ?? '';
  const mediaType = contentType.split(';')[0].trim();
  const name = lastSegment(record.url ?? '');
  const own = /(?<=.)\.([a-z][a-z\d]{0,7})$/is.exec(name);
  const image = imageExtension(body);
  const extension =
    image ??
    mediaTypes.find(([type]) => type.test(mediaType))?.[1] ??
    own?.[1] ??
    (isText(body) ? 'txt' : 'bin');
  const declaration =
    extension === 'html' ? /<meta[^<>]*charset[^<>]*/i.exec(sampleOf(body))?.[0] : undefined;
  const charset = /charset=["']?([\w-]{1,40})/i
    .exec(`${contentType} ${declaration ?? ''}`)?.[1]
    .toLowerCase();
  return { stem: name.slice(0, own?.index) || 'index', extension, isImage: image !== undefined, charset };
}

function lastSegment(url: string): string {
  const path = url.split(/[?#]/, 1)[0].replace(/^[^/]*\/\/[^/]*/, '');
  const segment = path.slice(path.lastIndexOf('/') + 1);
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
