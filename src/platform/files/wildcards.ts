/** Expands `*` and `?` in a path, as programs on Windows must: its shells pass them on as they are typed. */
import { existsSync, readdirSync } from 'node:fs';

/** Returns the matching paths, sorted by name, or the pattern itself if none match, as a Unix shell does. */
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
