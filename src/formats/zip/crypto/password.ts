/** A zip does not say how its password was turned into bytes, and Windows tools use their system's code page. */
import { loadCodec } from '../../../core/text/encoding';
import type { Password } from './cipher';

// prettier-ignore
const codePages = [
  'cp437', 'cp850', 'windows1252', 'cp852', 'windows1250', 'cp866', 'windows1251', 'koi8r', 'cp737', 'windows1253',
  'cp857', 'windows1254', 'cp862', 'windows1255', 'cp720', 'windows1256', 'cp775', 'windows1257', 'windows874',
  'shiftjis', 'eucjp', 'gbk', 'cp950', 'euckr',
];

/** The distinct encodings ("spellings") of a password: UTF-8 first, then each code page that can hold it. */
export function spellingsOf(password: string): Password[] {
  if (Buffer.byteLength(password) === password.length) return [password];
  const composed = password.normalize('NFC');
  const spellings = [password, composed, password.normalize('NFD')].map((text): Buffer => Buffer.from(text));
  for (const codec of codePages.map(loadCodec)) {
    const bytes = codec.encode(composed);
    if (codec.decode(bytes) === composed) spellings.push(bytes);
  }
  return spellings.filter((bytes, index) => spellings.findIndex((other) => other.equals(bytes)) === index);
}
