/** Translates POSIX's basic and extended regular expressions, with GNU's additions, into JavaScript's. */
import { literal } from '../search/query';
import { invalid, literalInClass, posixClass, type Translation } from './characters';

const word = `[${posixClass('word')}]`;
const [wordStart, wordEnd] = [`(?<!${word})(?=${word})`, `(?<=${word})(?!${word})`];

const escapes: Partial<Record<string, string>> = {
  '<': wordStart,
  '>': wordEnd,
  b: `(?:${wordStart}|${wordEnd})`,
  B: `(?!${wordStart}|${wordEnd})`,
  w: word,
  W: `[^${posixClass('word')}]`,
  s: '\\s',
  S: '\\S',
  '`': '^',
  "'": '$',
};

/** These are operators as they are in the extended syntax, and after a backslash in the basic one. */
const switched = '(){|+?';

export function translatePosix(pattern: string, isExtended: boolean): Translation {
  const parser = new PosixParser(pattern, isExtended);
  return { source: parser.alternatives(0), warnings: parser.warnings };
}

class PosixParser {
  readonly warnings: string[] = [];
  private groupCount = 0;

  /** @param rest What has not been read yet. */
  constructor(
    private rest: string,
    private readonly isExtended: boolean,
  ) {}

  alternatives(depth: number): string {
    const branches = [this.branch(depth)];
    while (this.take(this.operator('|'))) branches.push(this.branch(depth));
    return branches.join('|');
  }

  private branch(depth: number): string {
    const pieces: string[] = [];
    while (!this.endsBranch(depth)) {
      const last = pieces.at(-1);
      // In the basic syntax, a quantifier with nothing before it is a plain character.
      const isAtStart = last === undefined || (pieces.length === 1 && last === '^');
      const quantifier = this.isExtended || !isAtStart ? this.quantifier() : undefined;
      if (quantifier === undefined) pieces.push(this.atom(depth, last === undefined));
      else if (last !== undefined) pieces[pieces.length - 1] = `(?:${last})${quantifier}`;
    }
    return pieces.join('');
  }

  private endsBranch(depth: number): boolean {
    const { rest } = this;
    return (
      rest === '' || rest.startsWith(this.operator('|')) || (depth > 0 && rest.startsWith(this.operator(')')))
    );
  }

  private quantifier(): string | undefined {
    if (this.take('*')) return '*';
    for (const sign of '+?') if (this.take(this.operator(sign))) return sign;
    if (!this.rest.startsWith(this.operator('{'))) return undefined;
    const interval = (this.isExtended ? /^\{(\d*)(,\d*)?\}/ : /^\\\{(\d*)(,\d*)?\\\}/).exec(this.rest);
    if (!interval && this.isExtended) return undefined;
    const [whole = '', least = '', most = ''] = (interval ?? []) as (string | undefined)[];
    if (least + most === '') throw invalid('an interval must read {N}, {N,}, {,M} or {N,M}');
    this.take(whole);
    return `{${least || 0}${most}}`;
  }

  private atom(depth: number, isFirst: boolean): string {
    if (this.take(this.operator('('))) {
      this.groupCount++;
      const inside = this.alternatives(depth + 1);
      if (!this.take(this.operator(')'))) throw invalid(`unmatched ${this.operator('(')}`);
      return `(${inside})`;
    }
    const character = this.character();
    if (character === '\\') return this.escape();
    if (character === '[') return this.bracket();
    if (character === '^' && (this.isExtended || isFirst)) return '^';
    if (character === '$' && (this.isExtended || this.endsBranch(depth))) return '$';
    return character === '.' ? '.' : literal(character);
  }

  private escape(): string {
    if (this.rest === '') throw invalid('it ends with a backslash');
    const character = this.character();
    if (character === ')' && !this.isExtended) throw invalid('unmatched \\)');
    if (/[1-9]/.test(character)) {
      if (Number(character) > this.groupCount) throw invalid(`\\${character} refers to no group`);
      return `(?:\\${character})`;
    }
    const meaning = escapes[character];
    if (meaning === undefined && /[a-z]/i.test(character))
      this.warnings.push(
        `\\${character} is a plain ${character} in POSIX's syntax; -P or no flag gives it a meaning`,
      );
    return meaning ?? literal(character);
  }

  private bracket(): string {
    const bare = /^:(\w+):\]/.exec(this.rest)?.[1];
    if (bare) throw invalid(`a character class is written [[:${bare}:]], not [:${bare}:]`);
    let inside = this.take('^') ? '^' : '';
    do {
      if (this.rest === '') throw invalid('unmatched [');
      const name = /^\[:(.*?):\]/s.exec(this.rest)?.[1];
      if (name !== undefined) {
        this.take(`[:${name}:]`);
        inside += posixClass(name);
        continue;
      }
      inside += this.bracketCharacter();
      if (/^-[^\]]/.test(this.rest) && this.take('-')) inside += `-${this.bracketCharacter()}`;
    } while (!this.take(']'));
    return `[${inside}]`;
  }

  /** A backslash is a plain character here, and `[.a.]` and `[=a=]` stand for `a`. */
  private bracketCharacter(): string {
    const named = /^\[([.=])(.)\1\]/su.exec(this.rest);
    if (named) this.take(named[0]);
    return literalInClass(named ? named[2] : this.character());
  }

  private operator(sign: string): string {
    return this.isExtended || !switched.includes(sign) ? sign : `\\${sign}`;
  }

  private character(): string {
    const [character] = this.rest;
    this.take(character);
    return character;
  }

  private take(text: string): boolean {
    const isThere = this.rest.startsWith(text);
    if (isThere) this.rest = this.rest.slice(text.length);
    return isThere;
  }
}
