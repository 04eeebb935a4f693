/** Translates the part of Perl's syntax that JavaScript can express, and refuses the rest by name. */
import { visible } from '../../base/display';
import { type GzlensError, misuse } from '../../base/errors';
import { literal } from '../search/query';
import { invalid, literalInClass, posixClass, type Translation } from './characters';

/** A group whose name starts with this marks where `\K` stood. It has no number in the pattern as it was typed. */
export const keepGroup = 'keep$';

const refused: [RegExp, string][] = [
  [/^\(\?>/, 'an atomic group'],
  [/^\(\?\|/, 'a branch reset group'],
  [/^\(\?\(/, 'a conditional group'],
  [/^(\(\?(R|[+-]?\d|&|P>)|\\g[<'])/, 'recursion'],
  [/^\(\*/, 'a backtracking verb'],
  [/^\(\?[a-zA-Z^-]+[:)]/, 'an inline flag other than a leading (?i)'],
];

/** Escapes that mean the same in a class and outside one. */
const characterEscapes: Partial<Record<string, string>> = { a: '\\x07', e: '\\x1b' };
const classEscapes: Partial<Record<string, string>> = {
  h: posixClass('blank'),
  v: '\\n-\\r\\x85\\u2028\\u2029',
};
const outerEscapes: Partial<Record<string, string>> = {
  A: '^',
  z: '$',
  Z: '$',
  N: '.',
  R: '(?:\\r\\n|[\\n-\\r])',
  B: '\\B',
  E: '',
};

export function translatePerl(pattern: string): Translation {
  const flags = /^\(\?([ism]+)\)/.exec(pattern);
  const source = new PerlScanner(pattern.slice(flags?.[0].length ?? 0)).translate();
  return { source, ignoreCase: flags?.[1].includes('i') };
}

function refusal(what: string, found: string): GzlensError {
  return misuse(`-P cannot match ${what} (${visible(found)}), since JavaScript has none`);
}

class PerlScanner {
  private groupCount = 0;
  private keepCount = 0;

  /** @param rest What has not been read yet. */
  constructor(private rest: string) {}

  translate(): string {
    let source = '';
    while (this.rest !== '') source += this.token();
    return source;
  }

  private token(): string {
    for (const [start, what] of refused) {
      const found = start.exec(this.rest);
      if (found) throw refusal(what, found[0]);
    }
    const quantifier = this.take(/^(?:[*+?]|\{\d+(?:,\d*)?\})([?+]?)/);
    if (quantifier?.[1] === '+') throw refusal('a possessive quantifier', quantifier[0]);
    if (quantifier) return quantifier[0];
    if (this.take(/^\(\?#[^)]*\)/)) return '';
    const reference = this.take(/^\(\?P=(\w+)\)/) ?? this.take(/^\\[kg][<{']([a-z_]\w*)[>}']/i);
    if (reference) return `\\k<${reference[1]}>`;
    const named = this.take(/^\(\?P?[<'](\w+)[>']/);
    const group = named ? `(?<${named[1]}>` : this.take(/^\((?:\?(?:[:=!]|<[=!]))?/)?.[0];
    if (named ?? group === '(') this.groupCount++;
    if (group) return group;
    if (this.take(/^\[/)) return this.characterClass();
    if (this.rest.startsWith('\\')) return this.outerEscape();
    const character = this.character();
    return '{}]'.includes(character) ? literal(character) : character;
  }

  private outerEscape(): string {
    if (this.take(/^\\K/)) return `(?<${keepGroup}${this.keepCount++}>)`;
    const number = this.take(/^\\(?:([1-9]\d?)|g(-?\d+)|g\{(-?\d+)\})/)
      ?.slice(1)
      .find(Boolean);
    if (number) return `(?:\\${Number(number) < 0 ? this.groupCount + 1 + Number(number) : number})`;
    const letter = this.rest.charAt(1);
    const inClass = classEscapes[letter.toLowerCase()];
    const meaning = inClass ? `[${letter in classEscapes ? '' : '^'}${inClass}]` : outerEscapes[letter];
    if (meaning === undefined) return this.escape(literal);
    this.rest = this.rest.slice(2);
    return meaning;
  }

  private escape(quote: (text: string) => string): string {
    const quoted = this.take(/^\\Q(.*?)(?:\\E|$)/s);
    if (quoted) return quote(quoted[1]);
    const code = this.take(/^\\x(?:\{([\da-f]+)\}|([\da-f]{1,2}))/i)
      ?.slice(1)
      .find(Boolean);
    if (code) return `\\u{${code}}`;
    const octal = this.take(/^\\(0[0-7]{0,2})/);
    if (octal) return `\\u{${parseInt(octal[1], 8).toString(16)}}`;
    const property = this.take(/^\\([pP])(?:([A-Z])|\{(\w+)\})/);
    if (property) return `\\${property[1]}{${propertyName(property[2] || property[3])}}`;
    const same = this.take(/^\\(?:[dDsSwWbfnrt]|c[A-Za-z])/);
    if (same) return same[0];
    this.character();
    if (this.rest === '') throw invalid('it ends with a backslash');
    const character = this.character();
    const meaning = characterEscapes[character];
    if (meaning === undefined && /[a-z\d]/i.test(character)) throw refusal('this escape', `\\${character}`);
    return meaning ?? quote(character);
  }

  private characterClass(): string {
    let inside = this.take(/^\^/) ? '^' : '';
    do {
      if (this.rest === '') throw invalid('unmatched [');
      const named = this.take(/^\[:(\^?)(\w+):\]/);
      if (named?.[1]) throw refusal('a negated class inside a class', named[0]);
      const escaped = named ? undefined : this.take(/^\\([hv])/);
      if (named ?? escaped) {
        inside += named ? posixClass(named[2]) : (classEscapes[escaped?.[1] ?? ''] ?? '');
        continue;
      }
      const first = this.classCharacter();
      // A hyphen beside a class such as `\w` is a plain one.
      const isRange = !/^\\[dswp]/i.test(first) && this.take(/^-(?!\]|$|\\[dswph]|\[:)/i);
      inside += isRange ? `${first}-${this.classCharacter()}` : first;
    } while (!this.take(/^\]/));
    return `[${inside}]`;
  }

  private classCharacter(): string {
    return this.rest.startsWith('\\') ? this.escape(literalInClass) : literalInClass(this.character());
  }

  private character(): string {
    const [character] = this.rest;
    this.rest = this.rest.slice(character.length);
    return character;
  }

  private take(start: RegExp): RegExpExecArray | undefined {
    const found = start.exec(this.rest) ?? undefined;
    this.rest = this.rest.slice(found?.[0].length ?? 0);
    return found;
  }
}

/** Perl names a script alone, as in `\p{Greek}`. */
function propertyName(name: string): string {
  try {
    new RegExp(`\\p{${name}}`, 'u');
    return name;
  } catch {
    return `Script=${name}`;
  }
}
