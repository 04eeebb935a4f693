/** Recognises a file that went through a text-mode transfer, which puts a CR before every LF. */
import type { Fault } from '../../../core/decode/faults';
import { measureHeader } from './header';

const lf = 0x0a;
const cr = 0x0d;
export const textTransferHint =
  'every LF has a CR before it, so the file was probably transferred as text (FTP in ASCII mode)';

/** Adds a text-mode transfer to the fault's message, if the start of the file shows signs of one. */
export function blameTextTransfer(fault: Fault, head: Buffer): Fault {
  const lineFeeds = countConvertedLineFeeds(head);
  if (lineFeeds === 0) return fault;
  if (fault.kind !== 'truncated' && fault.kind !== 'missing-trailer') {
    return { ...fault, message: `${fault.message}; ${textTransferHint}` };
  }

  // Shifted bits can decode without an error up to the end of the file, which then looks cut. But a cut file
  // can have one CRLF by chance, and has many when it stores Windows text uncompressed.
  if (lineFeeds < 2 || startsWithStoredBlock(head)) return fault;
  return {
    ...fault,
    kind: 'bad-data',
    message: `${fault.message.replace(/: [^:]*$/, '')}; ${textTransferHint}`,
  };
}

/** The number of LFs, or 0 if any has no CR before it. */
export function countConvertedLineFeeds(bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(lf); at !== -1; at = bytes.indexOf(lf, at + 1)) {
    if (bytes[at - 1] !== cr) return 0;
    count++;
  }
  return count;
}

function startsWithStoredBlock(head: Buffer): boolean {
  const headerSize = measureHeader(head, 0, head.length);
  return typeof headerSize !== 'number' || (head[headerSize] & 0b110) === 0;
}
