/** Reads and decodes a small, sound file at once. Any other is left to `openWhole` and `openStream`. */
import { bytesSource } from '../../base/bytes/byte-source';
import { heldFeed } from '../../base/bytes/held-feeds';
import { checkReaderOptions, type ReaderOptions } from '../../base/options';
import type { Report } from '../../core/decode/report';
import { decodeSmall } from '../../core/read/decode-small';
import { plainDecoding } from '../../core/read/decoding';
import { MemberFile } from '../../core/read/member-file';
import { streamFormat } from '../../formats/lookup';
import { requestedFormat } from '../../formats/registry';
import type { Input } from '../../platform/files/input';
import { readSmallFile } from '../../platform/files/small-file';
import { identifyAtOnce } from '../detect';
import { mayBePart } from '../parts/open-whole';

export interface SmallContent {
  content: Buffer;
  /** It is absent for a plain text. */
  report?: Report;
  /** Opens the same bytes in the general way. */
  reopen: () => MemberFile;
}

/** Resolves to undefined unless the input is the path of a small plain text or a small run of sound members. */
export async function openSmall(input: Input, options: ReaderOptions): Promise<SmallContent | undefined> {
  if (!options.mayBlock || typeof input !== 'string' || requestedFormat(options) || mayBePart(input))
    return undefined;
  const file = readSmallFile(input);
  if (!file) return undefined;
  checkReaderOptions(options);
  const { bytes, mtime } = file;
  const name = identifyAtOnce(bytes, input);
  if (!name) return undefined;
  const format = streamFormat(name);
  const reopen = (): MemberFile =>
    Object.assign(MemberFile.of(format ?? plainDecoding(name), bytesSource(bytes), options), { mtime });
  if (!format) return name === 'text' ? { content: bytes, reopen } : undefined;
  const decoded = await decodeSmall(format, heldFeed(bytes), options);
  return decoded && { content: decoded.content, report: decoded.report, reopen };
}
