/** Tells text from binary data, in bytes that are in no known format. */
import type { Identity } from '../../base/format';
import { detectText } from '../../core/text/encoding';
import { isUtf8 } from '../../platform/buffer';

/** Fewer bytes than this are too few for their share of control characters to tell text from binary data. */
const shortSize = 1024;

export function identifyPlain(head: Buffer): Identity {
  if (detectText(head).binary) return { format: 'unknown' };
  return /^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body)\b/i.test(head.toString('utf8', 0, 512))
    ? { format: 'html', description: 'an HTML page, perhaps an error page saved in place of a download' }
    : { format: 'text', description: 'plain text' };
}

/** Finds what the share of control characters in the head misses: a short binary file, or one that starts as text. */
function hasBinaryPart(head: Buffer, tail: Buffer | undefined): boolean {
  if (detectText(head).encoding.startsWith('utf16')) return false;
  const hasControl = head.length < shortSize && head.some((byte) => byte < 7 || (byte > 13 && byte < 26));
  return (hasControl && !isUtf8(head)) || (tail !== undefined && detectText(tail).binary);
}

/** Identifies a file. Unlike with decoded content, its last bytes can be examined too. */
export function identifyPlainFile(head: Buffer, tail: Buffer | undefined): Identity {
  const plain = identifyPlain(head);
  return plain.format === 'text' && hasBinaryPart(head, tail) ? { format: 'unknown' } : plain;
}
