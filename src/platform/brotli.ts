import { createBrotliDecompress } from 'node:zlib';

/**
 * Decodes as much as it can, and stops once it has more than `limit` bytes.
 * @returns `isWhole` is false if the data is cut or corrupt, or has other bytes after it.
 */
export function decodeBrotli(input: Uint8Array, limit: number): Promise<{ bytes: Buffer; isWhole: boolean }> {
  return new Promise((resolve) => {
    const decoder = createBrotliDecompress();
    const parts: Buffer[] = [];
    let size = 0;
    const finish = (isWhole: boolean): void => {
      decoder.destroy();
      resolve({ bytes: Buffer.concat(parts), isWhole });
    };
    decoder.on('data', (part: Buffer) => {
      parts.push(part);
      if ((size += part.length) > limit) finish(false);
    });
    decoder.on('error', () => finish(false));
    decoder.on('end', () => finish(decoder.bytesWritten === input.length));
    decoder.end(input);
  });
}
