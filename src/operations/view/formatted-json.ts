/** Lays out minified JSON on lines. Only white space changes, so numbers, escapes and repeated keys stay as written. */
import { asBuffer } from '../../base/bytes/byte-source';
import { lazy } from '../../platform/lazy/load';

/** A first line of this many bytes cannot be read without formatting. */
const minifiedLength = 200;

/** Whether content that starts with these bytes is JSON whose first line is too long to read. */
export function isMinifiedJson(start: Uint8Array): boolean {
  const text = asBuffer(start).toString('latin1', 0, minifiedLength);
  return text.length === minifiedLength && /^[[{][^\n\r\0]*$/.test(text);
}

export type JsonVerdict = 'json' | 'json-lines' | 'not-json';

export function judgeJson(bytes: Uint8Array): JsonVerdict {
  const { text } = textOf(bytes);
  if (isJson(text)) return 'json';
  const lines = text.split('\n', 2);
  return lines.length === 2 && lines.every(isJson) ? 'json-lines' : 'not-json';
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Latin-1 keeps every byte, whatever the encoding of the strings. A BOM is set apart, since it is no JSON token. */
function textOf(bytes: Uint8Array): { bom: string; text: string } {
  const all = asBuffer(bytes).toString('latin1');
  const bom = /^\xef\xbb\xbf/.exec(all)?.[0] ?? '';
  return { bom, text: all.slice(bom.length) };
}

export function formatJson(bytes: Uint8Array): Uint8Array {
  const { bom, text } = textOf(bytes);
  const parts = [bom];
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
