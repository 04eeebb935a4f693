/**
 * How unlikely it is that some bytes are a name in a code page, in bits: the sum of what each character costs, and of
 * what it costs beside the one before it. A cost is about the negative binary logarithm of how often that occurs.
 */
import { type Codec, loadCodec } from '../text/encoding';
import { commonest, japanese, korean, simplifiedChinese, traditionalChinese } from './common-characters';

interface Character {
  bits: number;
  script: 'ascii' | 'accented' | 'cyrillic' | 'east-asian' | 'none';
  case?: 'upper' | 'lower';
  neverStartsWord?: boolean;
}

/** Matches a character that names seldom have, but that legacy bytes may give when they are valid UTF-8 by chance. */
export const oddInUtf8 =
  /[^\u0300-\u030c\u0327\u0328\u1100-\u11ff\ud800-\udfff\0-\x7fÀ-žΆ-ώЁ-џ\u05d0-\u05ea\u0621-\u064a\u0e01-\u0e5bḀ-ỿ‐-…\u3000-ヿ一-鿿가-힣！-～]/;

const rareBits = 19;

/** Each East Asian code page has common characters, and a range that its standard calls level 1. */
const eastAsian: Record<string, { common: string; commonBits: number; level: [number, number] }> = {
  gbk: { common: simplifiedChinese, commonBits: 10.4, level: [0xb0a1, 0xd7f9] },
  cp950: { common: traditionalChinese, commonBits: 10.4, level: [0xa440, 0xc67e] },
  shiftjis: { common: japanese, commonBits: 10.4, level: [0x889f, 0x9872] },
  eucjp: { common: japanese, commonBits: 10.4, level: [0xb0a1, 0xcfd3] },
  euckr: { common: korean, commonBits: 9.4, level: [0xb0a1, 0xc8fe] },
};

/** The costs of lower-case letters and signs, in bits. The first match counts. */
const alphabetic: [RegExp, number][] = [
  [/[ ._\-0-9aeinorst]/, 4],
  [/[a-z]/, 5.5],
  [/[()&,'+\r\n]/, 7],
  [/[\0-\x7f]/, 11],
  [/[оеаинтср]/, 3.8],
  [/[влкмдпуя]/, 5],
  [/[ыьгзбчйф]/, 6.2],
  [/[хжшюцё]/, 7.2],
  [/[щэъіїє]/, 8.5],
  [/[éäöü]/, 6.5],
  [/[èàáíóúñçãõåøæßê]/, 7.5],
  [/[âôîûëïìòùœš]/, 9],
  [/[à-ÿ°§ºª«»’–№€£½²µ©®¿¡]/, 12],
  [/[αβπσωδ±÷¥¢¼·]/, 14],
];

const known = new Map<string, { codec: Codec; characters: Map<string, Character> }>();

/** Returns the cost of a name in a code page, in bits, or Infinity if the bytes are not valid in it. */
export function nameBits(bytes: Buffer, encoding: string): number {
  const page = known.get(encoding) ?? {
    codec: loadCodec(encoding),
    characters: new Map<string, Character>(),
  };
  known.set(encoding, page);
  const { codec, characters } = page;
  let [bits, capitals] = [0, 0];
  let previous: Character = { bits: 0, script: 'none' };
  for (const text of codec.decode(bytes)) {
    let character = characters.get(text);
    if (!character) characters.set(text, (character = classify(text, encoding)));
    // A repeated sign is cheap, since archive comments draw lines that way.
    const isRepeatedSign = character === previous && character.script === 'none';
    bits += isRepeatedSign ? Math.min(character.bits, 3) : character.bits + joiningBits(previous, character);
    if (character.case === 'lower' && capitals > 1) bits += 5;
    capitals = character.case === 'upper' ? capitals + 1 : 0;
    previous = character;
  }
  return bits;
}

function classify(text: string, encoding: string): Character {
  if (text === '\ufffd') return { bits: Infinity, script: 'none' };
  const isAscii = text < '\x80';
  if (!isAscii && encoding === 'utf8') return { bits: oddInUtf8.test(text) ? 20 : 9, script: 'none' };
  const lower = text.toLowerCase();
  const neverStartsWord = /[ьыъßぁぃぅぇぉっゃゅょんァィゥェォッャュョンーｧ-ｰﾝ-ﾟ]/.test(lower);
  if (!isAscii && encoding in eastAsian)
    return { bits: eastAsianBits(text, encoding), script: 'east-asian', neverStartsWord };
  const bits = alphabetic.find(([pattern]) => pattern.test(lower))?.[1] ?? rareBits;
  const letterCase = lower === text ? 'lower' : 'upper';
  if (/[a-z]/.test(lower)) return { bits, script: 'ascii', case: letterCase };
  if (/[ß-öø-ÿœš]/.test(lower)) return { bits, script: 'accented', case: letterCase, neverStartsWord };
  return /[а-џ]/.test(lower)
    ? { bits, script: 'cyrillic', case: letterCase, neverStartsWord }
    : { bits, script: 'none' };
}

function eastAsianBits(text: string, encoding: string): number {
  const { common, commonBits, level } = eastAsian[encoding];
  if (common.includes(text)) return commonBits - (commonest.includes(text) ? 2 : 0);
  if (/[ぁ-んァ-ヶー]/.test(text)) return common === japanese ? 7.3 : 14;
  if (/[ｦ-ﾟ]/.test(text)) return encoding === 'shiftjis' ? 8.5 : rareBits;
  if (/[\u3000、。・·「」『』【】《》“”—（），：！？～＿－０-９]/.test(text)) return 11;
  if (/[Ａ-Ｚａ-ｚ①-⑩★☆々]/.test(text)) return 13;
  const bytes = loadCodec(encoding).encode(text);
  const code = bytes.length === 2 ? bytes.readUInt16BE() : 0;
  // GBK and CP949 put their rare additions at trail bytes below those of the standards that they extend.
  const isAddition = (encoding === 'gbk' || encoding === 'euckr') && bytes[1] < 0xa1;
  if (code >= level[0] && code <= level[1] && !isAddition)
    return common === korean ? 17.5 : encoding === 'cp950' ? 14.5 : 14;
  return encoding === 'gbk' && traditionalChinese.includes(text) ? 15 : rareBits;
}

function joiningBits(before: Character, after: Character): number {
  if (after.script === 'none') return before.case && after.bits > 12 ? 3 : 0;
  const caseBits = after.case === 'upper' ? { lower: 7, upper: 0.7, none: 1.5 }[before.case ?? 'none'] : 0;
  if (before.script === 'none')
    return caseBits + (after.script === 'ascii' ? 0 : after.neverStartsWord ? 10 : 2);
  const scripts = [before.script, after.script];
  if (before.script === after.script) return caseBits + (after.script === 'accented' ? 1.5 : 0);
  if (scripts.includes('east-asian'))
    return caseBits + (before.case === 'upper' || after.case === 'upper' ? 3 : 4.5);
  return caseBits + (scripts.includes('cyrillic') ? 8 : 0);
}
