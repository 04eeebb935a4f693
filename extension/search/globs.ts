/** The patterns of `files.exclude` and `search.exclude`. The API offers no way to match them against a path. */

/** A value is `true`, `false`, or `{ when }`, which names a sibling that must exist. */
export type Globs = Record<string, unknown>;

/** `path` has `/` between its names. `siblings` are the names in its folder. */
export type PathTest = (path: string, siblings: ReadonlySet<string>) => boolean;

export function compileGlobs(globs: Globs): PathTest {
  const rules = Object.entries(globs).flatMap(([glob, value]) => {
    const expression = value ? expressionOf(glob) : undefined;
    return expression ? { expression, when: (value as { when?: unknown }).when } : [];
  });
  return (path, siblings) =>
    rules.some(({ expression, when }) => {
      if (!expression.test(path)) return false;
      if (typeof when !== 'string') return true;
      const stem = path.slice(path.lastIndexOf('/') + 1).replace(/(?<=.)\.[^.]*$/, '');
      return siblings.has(when.replace('$(basename)', () => stem));
    });
}

/** Undefined for a malformed glob, which matches nothing. */
function expressionOf(glob: string): RegExp | undefined {
  const tokens = /(?<=^|[/{,])(?:\*\*\/)+|\/\*\*(?=$|[,}])|\*+|\[[!^]?.[^\]]*\]|[^]/g;
  let depth = 0;
  const source = glob
    .trim()
    .replace(/^\.\/|\/$/g, '')
    .replace(tokens, (token, at: number, whole: string) => {
      if (token.startsWith('**/')) return '(?:[^/]*/)*';
      if (token === '/**') return '(?:/.*)?';
      if (token.startsWith('*')) return at === 0 && whole === '**' ? '.*' : '[^/]*';
      if (token === '?') return '[^/]';
      if (token.length > 1)
        return `[${token
          .slice(1, -1)
          .replace(/^!/, '^')
          .replace(/[\\\]]/g, '\\$&')}]`;
      if (token === '{') {
        depth++;
        return '(?:';
      }
      if (token === '}' && depth > 0) {
        depth--;
        return ')';
      }
      return token === ',' && depth > 0 ? '|' : token.replace(/[\\^$.+()[\]}|]/, '\\$&');
    });
  try {
    return new RegExp(`^${source}$`, 's');
  } catch {
    return undefined;
  }
}
