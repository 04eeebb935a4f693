/** Lays out minified JSON on lines. Only white space changes, so numbers, escapes and repeated keys stay as written. */
import { asBuffer } from '../../base/bytes/byte-source';
import { lazy } from '../../platform/lazy/load';

/** Formatting holds an object for each token, so it is offered only up to this size. */
export const largestFormatted = 8 * 2 ** 20;

/** A first line of this many bytes cannot be read without formatting. */
const minifiedLength = 200;

/** Whether content that starts with these bytes is JSON whose first line is too long to read. */
export function isMinifiedJson(start: Uint8Array): boolean {
  const text = asBuffer(start).toString('latin1', 0, minifiedLength);
  return text.length === minifiedLength && /^[[{][^\n\r\0]*$/.test(text);
}

export function formatJson(bytes: Uint8Array): Uint8Array {
  // Latin-1 keeps every byte, whatever the encoding of the strings.
  const text = asBuffer(bytes).toString('latin1');
  const parts: string[] = [];
  let at = 0;
  for (const { offset, length, content } of lazy('json').format(text, undefined, {
    insertSpaces: true,
    tabSize: 2,
    eol: '\n',
  })) {
    parts.push(text.slice(at, offset), content);
    at = offset + length;
  }
  return new Uint8Array(Buffer.from(parts.join('') + text.slice(at), 'latin1'));
}
