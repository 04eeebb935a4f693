/** Finds the members of a JSON object in its bytes. Values stay text, so that no number is rounded. */

const [quote, backslash, comma, colon] = [0x22, 0x5c, 0x2c, 0x3a];
const [openBrace, closeBrace, openBracket, closeBracket] = [0x7b, 0x7d, 0x5b, 0x5d];

/**
 * Returns four indexes for each member: where its key starts and ends, with its quotes, and where its value does.
 * Returns undefined unless the bytes are one object whose strings and brackets close.
 */
export function membersOf(bytes: Buffer, start: number, end: number): number[] | undefined {
  const spans: number[] = [];
  let at = skipSpace(bytes, start, end);
  if (at >= end || bytes[at] !== openBrace) return undefined;
  at = skipSpace(bytes, at + 1, end);
  while (at < end && bytes[at] === quote) {
    const keyEnd = stringEnd(bytes, at, end);
    const separator = skipSpace(bytes, keyEnd, end);
    if (separator >= end || bytes[separator] !== colon) return undefined;
    const value = skipSpace(bytes, separator + 1, end);
    const after = valueEnd(bytes, value, end);
    let last = after;
    while (last > value && bytes[last - 1] <= 0x20) last--;
    spans.push(at, keyEnd, value, last);
    at = bytes[after] === comma ? skipSpace(bytes, after + 1, end) : after;
  }
  return at < end && bytes[at] === closeBrace && skipSpace(bytes, at + 1, end) === end ? spans : undefined;
}

function skipSpace(bytes: Buffer, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] <= 0x20) at++;
  return at;
}

function stringEnd(bytes: Buffer, start: number, end: number): number {
  for (let at = start + 1; at < end; at++) {
    const byte = bytes[at];
    if (byte === quote) return at + 1;
    if (byte === backslash) at++;
  }
  return end;
}

/** Returns the index of the comma or the brace after a value, or `end`. */
function valueEnd(bytes: Buffer, start: number, end: number): number {
  for (let at = start, depth = 0; at < end; at++) {
    const byte = bytes[at];
    if (byte === quote) at = stringEnd(bytes, at, end) - 1;
    else if (byte === openBrace || byte === openBracket) depth++;
    else if (byte === closeBrace || byte === closeBracket ? depth-- === 0 : byte === comma && depth === 0)
      return at;
  }
  return end;
}

/** A string without its quotes and escapes, an object or an array without its white space, and all else as written. */
export function valueOfJson(text: string): string {
  if (text.startsWith('{') || text.startsWith('['))
    return text.replace(/("[^"\\]*(?:\\.[^"\\]*)*")|\s+/gs, '$1');
  if (!text.startsWith('"')) return text;
  if (!text.includes('\\')) return text.slice(1, -1);
  return isJson(text) ? (JSON.parse(text) as string) : text;
}

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
