/** A cell shows its value, but a search reads the file, where a quote may be doubled and a letter escaped. */
import type { Dialect, Query } from '../../../../worker/protocol';

/** Makes a plain query find each way in which a table can store it. A regular expression stays as it is. */
export function asStored<T extends Query>(query: T, dialect: Dialect | undefined): T {
  if (!dialect || query.regex) return query;
  const isJson = dialect.delimiter === undefined;
  const characters = Array.from(query.pattern);
  const forms = characters.map((character, at) => {
    if (!isJson) return dialect.quotes && character === '"' ? '""?' : undefined;
    // Nested values show without the spaces that a writer may put after these.
    if (':,'.includes(character)) return at + 1 < characters.length ? `${character} ?` : undefined;
    if ('"/<>&\'\\'.includes(character) || character > '~')
      return jsonForms(character, query.ignoreCase === true);
    return undefined;
  });
  if (forms.every((form) => form === undefined)) return query;
  return {
    ...query,
    regex: true,
    pattern: forms.map((form, at) => form ?? literal(characters[at])).join(''),
  };
}

function jsonForms(character: string, ignoreCase: boolean): string {
  const cases = new Set(
    ignoreCase ? [character, character.toLowerCase(), character.toUpperCase()] : [character],
  );
  const escapes = [...cases].flatMap((each) => {
    const units = each.split('').map((unit) => unit.charCodeAt(0).toString(16).padStart(4, '0'));
    return [units, units.map((unit) => unit.toUpperCase())].map((hex) => `\\u${hex.join('\\u')}`);
  });
  const short = '"/\\'.includes(character) ? [`\\${character}`] : [];
  return `(?:${[...new Set([...short, ...escapes, character])].map(literal).join('|')})`;
}

export function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
