/** Recognises a zip that went through a text-mode transfer, which puts a CR before every LF. */
import { type ByteSource, bytesSource, readBytes } from '../../../base/bytes/byte-source';
import type { Fault } from '../../../core/decode/faults';
import { tailSize } from '../../../core/format/definition';
import { countConvertedLineFeeds, textTransferHint } from '../../gzip/read/text-transfer';
import { readSignature, signatures } from '../records/record';
import { locateDirectory } from './locate';

const headSize = 1024 * 1024;

/** Looks for signs of such a transfer. It is called only if the directory is not as the end record states. */
export async function findTextTransfer(source: ByteSource): Promise<Fault | undefined> {
  if ((await readSignature(source, 0)) !== signatures.local) return undefined;
  const head = await readBytes(source, 0, Math.min(source.size, headSize));
  if (countConvertedLineFeeds(head) === 0) return undefined;
  // Windows text that is stored uncompressed has the same line ends, so more evidence is needed.
  const isLikely =
    (source.size <= headSize && (await isSoundWithoutCrs(head))) || (await isWholeAndBinary(source, head));
  const message = `The zip is corrupt: ${textTransferHint}`;
  return isLikely ? { kind: 'bad-data', offset: head.indexOf('\r\n'), length: 1, message } : undefined;
}

async function isSoundWithoutCrs(bytes: Buffer): Promise<boolean> {
  const restored = Buffer.from(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1');
  const location = await locateDirectory(bytesSource(restored));
  return location?.shift === 0 && !location.hasWrongSize && location.end === restored.length;
}

/** Whether the zip has its end, and so is not merely cut, and those line ends stand among binary data too. */
async function isWholeAndBinary(source: ByteSource, head: Buffer): Promise<boolean> {
  const length = Math.min(source.size, tailSize);
  const tail = await readBytes(source, source.size - length, length);
  if (!tail.includes('PK\x05\x06', 0, 'latin1')) return false;
  // Compressed data has an LF in every 256 bytes. Stored text has no control characters after its line ends.
  let count = 0;
  for (let at = head.indexOf('\r\n'); at !== -1; at = head.indexOf('\r\n', at + 2)) {
    const next = head.subarray(at + 2, at + 18);
    if (!next.includes('PK') && next.some((byte) => byte < 8)) count++;
  }
  return count >= 4;
}
