/** Node's brotli decoder. It runs on Node's own threads, and has no state that could be saved. */
import { brotliDecompressSync, constants, createBrotliDecompress } from 'node:zlib';

const options = {
  params: { [constants.BROTLI_DECODER_PARAM_LARGE_WINDOW]: 1 },
  // Node drops what it has decoded into a chunk when it meets an error, so a larger one would lose more.
  chunkSize: 64 * 1024,
};

/** What a decoder has come to: some content, the need for more input, the end of the stream, or an error. */
export type BrotliStep = Buffer | 'input' | 'end' | { error: string };

export class BrotliStream {
  private readonly stream = createBrotliDecompress(options);
  private given = 0;
  private isWriting = false;
  private isFinished = false;
  private outcome: BrotliStep | undefined;
  private wake: (() => void) | undefined;

  constructor() {
    const settle = (outcome: BrotliStep): void => {
      this.outcome ??= outcome;
      this.wake?.();
    };
    this.stream.on('readable', () => this.wake?.());
    this.stream.on('end', () => settle('end'));
    this.stream.on('error', ({ code = '' }: NodeJS.ErrnoException) =>
      settle(code === 'Z_BUF_ERROR' ? 'input' : { error: causeOf(code) }),
    );
  }

  /** How much of the input has been decoded. */
  get consumed(): number {
    return this.stream.bytesWritten;
  }

  /** The bytes must stay as they are until `next` asks for input again. */
  write(bytes: Uint8Array): void {
    this.given += bytes.length;
    this.isWriting = true;
    this.stream.write(bytes, () => {
      this.isWriting = false;
      this.wake?.();
    });
  }

  /** Says that no input follows. If `next` still asks for some, the data is cut. */
  finish(): void {
    this.isFinished = true;
    this.stream.end();
  }

  async next(): Promise<BrotliStep> {
    for (;;) {
      const content = this.stream.read() as Buffer | null;
      if (content) return content;
      if (this.outcome) return this.outcome;
      if (!this.isWriting && this.consumed < this.given) return 'end';
      if (!this.isWriting && !this.isFinished) return 'input';
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  close(): void {
    this.stream.destroy();
  }
}

/** Words a code such as `ERR__ERROR_FORMAT_BLOCK_LENGTH_1`. */
function causeOf(code: string): string {
  return `invalid ${code
    .replace(/^.*ERROR_(?:FORMAT_)?|_\d$/g, '')
    .replaceAll('_', ' ')
    .toLowerCase()}`;
}

/**
 * Decodes the start of some data as a trial.
 * @returns How many bytes a stream that ends among them takes, or `open` if it goes on. Undefined if they are no brotli.
 */
export function tryBrotli(bytes: Uint8Array): number | 'open' | undefined {
  try {
    const result = brotliDecompressSync(bytes, {
      ...options,
      info: true,
      maxOutputLength: 1024 * 1024,
    } as object);
    return (result as unknown as { engine: { bytesWritten: number } }).engine.bytesWritten;
  } catch (error) {
    return ['Z_BUF_ERROR', 'ERR_BUFFER_TOO_LARGE'].includes((error as NodeJS.ErrnoException).code ?? '')
      ? 'open'
      : undefined;
  }
}

/**
 * Decodes as much as it can, and stops once it has more than `limit` bytes.
 * @returns `isWhole` is false if the data is cut or corrupt, or has other bytes after it.
 */
export async function decodeBrotli(
  input: Uint8Array,
  limit: number,
): Promise<{ bytes: Buffer; isWhole: boolean }> {
  const stream = new BrotliStream();
  const parts: Buffer[] = [];
  stream.write(input);
  stream.finish();
  let step = await stream.next();
  for (let size = 0; Buffer.isBuffer(step); step = await stream.next()) {
    parts.push(step);
    if ((size += step.length) > limit) break;
  }
  stream.close();
  return { bytes: Buffer.concat(parts), isWhole: step === 'end' && stream.consumed === input.length };
}
