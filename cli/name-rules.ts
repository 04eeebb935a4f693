/** Decides by name which files are read, as grep's `--include` and `--exclude` do. */
import { literal } from '../src/operations/search/query';

export interface NameRule {
  glob: string;
  includes: boolean;
}

/** Returns a test of a name, or of a path of which any last names may match. The last rule that matches decides. */
export function nameFilter(rules: NameRule[] = []): (path: string) => boolean {
  const tests = rules.map(({ glob, includes }) => ({ expression: expressionOf(glob), includes }));
  const otherwise = rules.at(0)?.includes !== true;
  return (path) => {
    const name = process.platform === 'win32' ? path.replaceAll('\\', '/') : path;
    return tests.findLast(({ expression }) => expression.test(name))?.includes ?? otherwise;
  };
}

/** These are the wildcards of `fnmatch` with no flags: a `*` also matches a slash or a leading dot. */
function expressionOf(glob: string): RegExp {
  const source = glob
    .replace(/(?<=.)\/+$/, '')
    .replace(
      /\\(.)|\[([!^]?)(.[^\]]*)\]|\*+|./gsu,
      (token, escaped?: string, negation?: string, inside?: string) => {
        if (inside !== undefined) return `[${negation ? '^' : ''}${inside.replace(/[\\[\]^]/g, '\\$&')}]`;
        return token.startsWith('*') ? '.*' : token === '?' ? '.' : literal(escaped ?? token);
      },
    );
  return new RegExp(`(?:^|/)${source}/*$`, process.platform === 'win32' ? 'isu' : 'su');
}
