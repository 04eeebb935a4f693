/** What the two kinds of encryption have in common. */
import type { ByteReader } from '../../../base/bytes/byte-source';

/** The bytes that a key is made from. A string stands for its UTF-8. */
export type Password = string | Uint8Array;

/** An entry's data, decrypted, at the offsets that it has in the file. */
export interface Unlocked extends ByteReader {
  start: number;
  end: number;
  /** Whether the data passes its authentication code, if it has one. */
  isAuthentic(): Promise<boolean>;
}

export interface Encrypter {
  /** What goes before the data. */
  header: Uint8Array;
  /** Encrypts bytes in place. They must be given in order. */
  encrypt(bytes: Uint8Array): void;
  /** What goes after the data. */
  finish(): Uint8Array;
}

const encryptions = ['AES-256', 'AES-192', 'AES-128', 'ZipCrypto'] as const;

export type Encryption = (typeof encryptions)[number];

export function isKnownEncryption(name: string): name is Encryption {
  return (encryptions as readonly string[]).includes(name);
}
