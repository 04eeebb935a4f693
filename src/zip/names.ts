/** Names and comments. Without the UTF-8 flag they are in the code page of the writer's system, which is not stored. */
import { isUtf8 } from 'node:buffer';
import { updateCrc } from '../deflate/byte-sums';
import { loadCodec } from '../text/encoding';
import { extraIds, findExtra, flags, type ZipRecord } from './record';

const sampleCount = 200;

/** Info-ZIP's Unicode field counts only while its CRC is that of the text beside it. */
export function unicodeText(
  record: ZipRecord,
  field: 'name' | 'comment',
  isChosen: boolean,
): string | undefined {
  const bytes = record[field];
  const stated = findExtra(
    record.extra,
    field === 'name' ? extraIds.unicodePath : extraIds.unicodeComment,
    (data) => data.length > 5 && data[0] === 1 && data.readUInt32LE(1) === updateCrc(bytes, 0),
  );
  if (stated) return stated.toString('utf8', 5);
  const text = bytes.toString();
  if (text.length === bytes.length && !text.includes('\ufffd')) return text;
  // macOS writes UTF-8 without the flag.
  return (record.flags & flags.utf8 || !isChosen) && isUtf8(bytes) ? text : undefined;
}

/**
 * How much a text looks like a name in each code page: a point for each byte that gives a common letter in a likely
 * place, and less for each that gives something rare. The first wins a tie.
 */
const judges: Record<string, (text: string, bytes: Buffer) => number> = {
  cp437: (text) => count(text, /[À-ÿ](?=[a-z])|(?<=[a-z])[À-ÿ]/gi) - 2 * count(text, /[^\0-ÿ]/g),
  cp866: (text) =>
    count(text, /(?<![a-z])[А-яЁё]{2,}(?![a-z])/gi) -
    3 * count(text, /[а-я](?=[А-Я])/g) -
    2 * count(text, /[^\0-~А-яЁё]/g),
  shiftjis: (text, bytes) =>
    pairScore(
      text,
      bytes,
      (lead) => (lead === 0x82 || lead === 0x83 ? 2.5 : lead >= 0x88 && lead <= 0x98 ? 2 : 0),
      /[\uff61-\uff9f]/,
    ),
  gbk: (text, bytes) =>
    pairScore(text, bytes, (lead, trail) =>
      trail < 0xa1 || lead < 0xa1 ? -1 : lead >= 0xb0 && lead <= 0xd7 ? 2.4 : 0.5,
    ),
};

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.join('').length ?? 0;
}

function pairScore(
  text: string,
  bytes: Buffer,
  judge: (lead: number, trail: number) => number,
  single?: RegExp,
): number {
  if (text.includes('\ufffd')) return -bytes.length;
  let [score, at] = [0, 0];
  for (let index = 0; index < text.length; index++) {
    if (bytes[at] < 0x80 || single?.test(text[index])) {
      score -= bytes[at++] >> 7;
    } else {
      // An accent and the letter after it can make a valid pair, which then stands inside a Latin word.
      const isInWord = /[a-z]/i.test(text.charAt(index - 1) + text.charAt(index + 1));
      score += judge(bytes[at], bytes[at + 1]) * (isInWord ? 0.3 : 1);
      at += 2;
    }
  }
  return score;
}

function likeliest(samples: Buffer[]): string {
  const scores = Object.entries(judges).map(([encoding, judge]) => ({
    encoding,
    score: samples.reduce((sum, bytes) => sum + judge(loadCodec(encoding).decode(bytes), bytes), 0),
  }));
  return scores.reduce((best, next) => (next.score > best.score ? next : best)).encoding;
}

export interface LegacyNames {
  encoding: string;
  decode(bytes: Buffer): string;
}

/** One code page is judged for the whole zip. A name that is plainly in another, in a merged zip, is read in that. */
export function legacyNames(names: Buffer[], chosen: string | undefined): LegacyNames {
  const encoding = chosen ?? likeliest(names.slice(0, sampleCount));
  const codec = loadCodec(encoding);
  return {
    encoding,
    decode(bytes) {
      const text = codec.decode(bytes);
      return chosen || judges[encoding](text, bytes) >= 0
        ? text
        : loadCodec(likeliest([bytes])).decode(bytes);
    },
  };
}
