/** Expands `*` and `?` in a path, as programs on Windows must: its shells pass them on as they are typed. */
import { existsSync, readdirSync } from 'node:fs';

/** The paths that match, in the order of their names. With no match it is the pattern itself, as in a Unix shell. */
export function expandWildcards(pattern: string): string[] {
  // The question mark in the prefix of a long path is no wildcard.
  const prefix = /^[\\/]{2}\?[\\/]/.exec(pattern)?.[0] ?? '';
  const rest = pattern.slice(prefix.length);
  if (!/[*?]/.test(rest)) return [pattern];
  let paths = [prefix];
  for (const part of rest.split(/([\\/:])/))
    paths = paths.flatMap((start) =>
      (/[*?]/.test(part) ? namesIn(start, part) : [part]).map((name) => start + name),
    );
  const found = paths.filter((path) => existsSync(path));
  return found.length > 0 ? found : [pattern];
}

function namesIn(folder: string, pattern: string): string[] {
  const source = pattern
    .replace(/[\\^$.+()[\]{}|]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.')
    // On Windows `*.*` also matches a name without a dot.
    .replace(/\\\.\.\*$/, '(\\..*)?');
  const expression = new RegExp(`^${source}$`, 'iu');
  try {
    return readdirSync(folder || '.')
      .filter((name) => expression.test(name))
      .sort();
  } catch {
    return [];
  }
}
