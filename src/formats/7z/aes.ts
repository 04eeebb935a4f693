/** 7z's encryption: AES-256 in CBC mode, with a key that is hashed from the password. Nothing in it tells a wrong key. */
import { type ByteSource, readBytes } from '../../base/bytes/byte-source';
import { Recent } from '../../base/recent';
import { createDecipheriv, createHash } from '../../platform/crypto';
import { nextTurn } from '../../platform/timers';

const blockSize = 16;
/** 7-Zip writes 19, and refuses more than this. */
const maxRoundBits = 24;
/** This stands for no hashing at all. */
const plainKey = 63;
const roundsPerBatch = 4096;

interface Parameters {
  roundBits: number;
  salt: Buffer;
  iv: Buffer;
}

/** Undefined if the properties are invalid. */
export function parseAesProperties(properties: Buffer): Parameters | undefined {
  const [first = 0, sizes = 0] = properties as Iterable<number | undefined>;
  const roundBits = first & 0x3f;
  const saltEnd = 2 + (first >> 7) + (sizes >> 4);
  const ivEnd = saltEnd + ((first >> 6) & 1) + (sizes & 15);
  if ((first & 0xc0 && properties.length < ivEnd) || (roundBits > maxRoundBits && roundBits !== plainKey))
    return undefined;
  return {
    roundBits,
    salt: properties.subarray(2, saltEnd),
    iv: Buffer.concat([properties.subarray(saltEnd, ivEnd)], blockSize),
  };
}

/** The keys of one archive. Hashing one takes a while, and all its blocks usually share it. */
export class Keys {
  private readonly known = new Recent<string, Promise<Buffer>>(8);

  /** Gives the plain bytes. Any cipher block can be decrypted with the one before it, so they can be read anywhere. */
  async decrypt(
    source: ByteSource,
    { roundBits, salt, iv }: Parameters,
    password: string,
  ): Promise<ByteSource> {
    const secret = Buffer.concat([salt, Buffer.from(password, 'utf16le')]);
    const name = `${roundBits} ${secret.toString('hex')}`;
    const key = await (this.known.get(name) ?? this.known.set(name, deriveKey(secret, roundBits)));
    const size = source.size - (source.size % blockSize);
    return {
      size,
      async read(target, offset) {
        const start = offset - (offset % blockSize);
        const end = Math.min(blockSize * Math.ceil((offset + target.length) / blockSize), size);
        if (offset >= end) return 0;
        const from = Math.max(start - blockSize, 0);
        const stored = await readBytes(source, from, end - from);
        if (stored.length < start - from + blockSize) return 0;
        const cipher = createDecipheriv('aes-256-cbc', key, start > 0 ? stored.subarray(0, blockSize) : iv);
        return cipher
          .setAutoPadding(false)
          .update(stored.subarray(start - from))
          .copy(target, 0, offset - start);
      },
    };
  }
}

/** Hashes the secret many times over, each time with the number of the round. */
async function deriveKey(secret: Buffer, roundBits: number): Promise<Buffer> {
  if (roundBits === plainKey) return Buffer.concat([secret], 32);
  const round = Buffer.concat([secret], secret.length + 8);
  const batchSize = Math.min(2 ** roundBits, roundsPerBatch);
  const batch = Buffer.alloc(batchSize * round.length, round);
  const hash = createHash('sha256');
  for (let first = 0; first < 2 ** roundBits; first += batchSize) {
    for (let index = 0; index < batchSize; index++)
      batch.writeUInt32LE(first + index, index * round.length + secret.length);
    hash.update(batch);
    await nextTurn();
  }
  return hash.digest();
}
