/** Small changes to a pattern in JavaScript's syntax, made without parsing all of it. */
import { posixClass } from './characters';
import { keepGroup } from './perl';

/** An escape, a whole class that may hold POSIX classes, or the start of a capturing group. */
const tokens = /\\(?:([1-9]\d*)|[^])|\[(?:\[:[a-z]+:\]|\\[^]|[^\]\\])*\]|\((?!\?)|\(\?<(?![=!])([^>]*)>/g;

/** Replaces each POSIX class, as in `[[:digit:]]`. */
export function withPosixClasses(source: string, isUnicode: boolean): string {
  return source.replace(tokens, (token) =>
    token.startsWith('[')
      ? token.replace(/^\[|\\[^]|\[:([a-z]+):\]/g, (found, name?: string) =>
          name ? posixClass(name, isUnicode) : found,
        )
      : token,
  );
}

/** Makes one pattern of several. Each one's back-references and marks of `\K` stay its own. */
export function joinSources(sources: string[]): string {
  let groupCount = 0;
  const renumbered = sources.map((source) => {
    /** The new number of each group that the pattern itself counts. */
    const numbers: number[] = [];
    const named = source.replace(tokens, (token, _, name?: string) => {
      if (!token.startsWith('(')) return token;
      groupCount++;
      if (name?.startsWith(keepGroup)) return `(?<${keepGroup}${groupCount}>`;
      numbers.push(groupCount);
      return token;
    });
    return named.replace(tokens, (token, number?: string) =>
      number && Number(number) <= numbers.length ? `\\${numbers[Number(number) - 1]}` : token,
    );
  });
  return renumbered.join('|');
}

/** Whether a pattern has operators that only POSIX's basic syntax knows, such as `\|`. */
export function looksBasic(source: string): boolean {
  const escapes = Array.from(source.matchAll(tokens), ([token]) => token);
  return /\\\{\d*,?\d*\\\}|\\\(.*\\\)/.test(source) || escapes.some((token) => /^\\[|<>+?]$/.test(token));
}
