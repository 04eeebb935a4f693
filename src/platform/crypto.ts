/** Node's hashes, ciphers and random bytes. They load on first use, since few runs need them and loading delays a start. */
import type * as Crypto from 'node:crypto';

const load = require as (id: 'node:crypto') => typeof Crypto;

function onFirstUse<Name extends keyof typeof Crypto>(name: Name): (typeof Crypto)[Name] {
  const call = (...args: unknown[]): unknown => (load('node:crypto')[name] as typeof call)(...args);
  return call as (typeof Crypto)[Name];
}

export const createCipheriv = onFirstUse('createCipheriv');
export const createDecipheriv = onFirstUse('createDecipheriv');
export const createHash = onFirstUse('createHash');
export const createHmac = onFirstUse('createHmac');
export const pbkdf2Sync = onFirstUse('pbkdf2Sync');
export const randomBytes = onFirstUse('randomBytes');
