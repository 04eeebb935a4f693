/**
 * BCJ2, 7z's second filter for x86 code. An encoder has moved the targets of calls and of jumps out of the code, into two
 * streams of their own. A fourth stream is range-coded, and tells for each opcode whether its target was moved.
 */

type Chunks = AsyncIterable<Uint8Array>;

/** Stops early if a stream does. Each chunk is valid until the next is asked for. */
export async function* joinBcj2([code, ...others]: Chunks[], size: number): AsyncGenerator<Uint8Array, void> {
  const [calls, jumps, choices] = others.map((chunks) => new Supply(chunks));
  try {
    if (!(await choices.fill(5))) return;
    choices.at++;
    const decoder = new ChoiceDecoder(choices, choices.word());
    let [position, previous] = [0, 0];
    for await (const bytes of code) {
      const output = Buffer.allocUnsafe(5 * bytes.length);
      let to = 0;
      for (let at = 0; at < bytes.length; at++) {
        const [byte, before] = [bytes[at], previous];
        output[to++] = previous = byte;
        const isBranch = (byte & 0xfe) === 0xe8 || (before === 0x0f && (byte & 0xf0) === 0x80);
        if (!isBranch || position + to >= size) continue;
        if (decoder.needsByte && choices.left < 1 && !(await choices.fill(1))) {
          yield output.subarray(0, to);
          return;
        }
        if (!decoder.isMoved(byte === 0xe8 ? before : byte === 0xe9 ? 256 : 257)) continue;
        const targets = byte === 0xe8 ? calls : jumps;
        if (targets.left < 4 && !(await targets.fill(4))) {
          yield output.subarray(0, to);
          return;
        }
        to = output.writeInt32LE((targets.word() - (position + to + 4)) | 0, to);
        previous = output[to - 1];
      }
      position += to;
      yield output.subarray(0, to);
    }
  } finally {
    await Promise.all([calls, jumps, choices].map((supply) => supply.close()));
  }
}

/** A stream that is read a few bytes at a time, and waited on only when those in hand run out. */
class Supply {
  bytes = Buffer.alloc(0);
  at = 0;

  private readonly chunks: AsyncIterator<Uint8Array, unknown>;

  constructor(chunks: Chunks) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  async fill(count: number): Promise<boolean> {
    while (this.left < count) {
      const next = await this.chunks.next();
      if (next.done) return false;
      [this.bytes, this.at] = [Buffer.concat([this.bytes.subarray(this.at), next.value]), 0];
    }
    return true;
  }

  word(): number {
    return this.bytes.readUInt32BE((this.at += 4) - 4);
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}

/** LZMA's range decoder, with a probability for a call after each byte, one for a jump, and one for a conditional jump. */
class ChoiceDecoder {
  private readonly probabilities = new Uint16Array(258).fill(1024);
  private range = 0xffffffff;

  constructor(
    private readonly input: Supply,
    private code: number,
  ) {}

  get needsByte(): boolean {
    return this.range < 2 ** 24;
  }

  isMoved(context: number): boolean {
    if (this.needsByte) {
      this.range *= 256;
      this.code = ((this.code << 8) | this.input.bytes[this.input.at++]) >>> 0;
    }
    const probability = this.probabilities[context];
    const bound = (this.range >>> 11) * probability;
    const isOne = this.code >= bound;
    this.range = isOne ? this.range - bound : bound;
    if (isOne) this.code -= bound;
    this.probabilities[context] += isOne ? -(probability >> 5) : (2048 - probability) >> 5;
    return isOne;
  }
}
