/** Undoes HTTP's chunked transfer coding. */

export interface Unchunked {
  bytes: Buffer;
  /** After `cut` or `broken`, the bytes are those of the chunks up to there. */
  ending: 'whole' | 'cut' | 'broken';
}

const maxSizeLineLength = 1024;

/** Returns undefined for bytes that do not start with a chunk, since some crawlers join the chunks and keep the field. */
export function unchunk(stored: Buffer): Unchunked | undefined {
  const joined = Buffer.allocUnsafe(stored.length);
  let size = 0;
  const result = (ending: Unchunked['ending']): Unchunked => ({ bytes: joined.subarray(0, size), ending });
  for (let at = 0; ;) {
    const lineFeed = stored.indexOf(0x0a, at);
    const line = stored.toString('latin1', at, Math.min(lineFeed, at + maxSizeLineLength));
    const digits = /^([\da-f]{1,16})[ \t]*(?:;|\r?$)/i.exec(line)?.[1];
    if (digits === undefined) return at === 0 ? undefined : result(lineFeed < 0 ? 'cut' : 'broken');

    const start = lineFeed + 1;
    const end = start + parseInt(digits, 16);
    if (end === start) {
      // Only trailer fields may follow the last chunk. Anything else is a body whose first line is "0".
      const isLast = /^(\r?\n|\r?$|[\w-]+:)/.test(stored.toString('latin1', end, end + maxSizeLineLength));
      return isLast ? result('whole') : at === 0 ? undefined : result('broken');
    }
    size += stored.copy(joined, size, start, Math.min(end, stored.length));
    const lineEnd = end + Number(stored[end] === 0x0d);
    if (lineEnd >= stored.length) return result('cut');
    if (stored[lineEnd] !== 0x0a) return at === 0 ? undefined : result('broken');
    at = lineEnd + 1;
  }
}
