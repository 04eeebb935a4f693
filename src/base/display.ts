/** Control characters, line and paragraph separators, and the marks that reorder text. */
const hiddenCharacters = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** Spells out each character that a terminal or a label would obey rather than show. */
export function visible(text: string): string {
  return text.replace(hiddenCharacters, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x100 ? `\\x${hex(code, 2)}` : `\\u${hex(code, 4)}`;
  });
}

export function withoutHidden(text: string): string {
  return text.replace(hiddenCharacters, '_');
}

/** Escapes and shortens text from a file, so that a message can quote it. */
export function excerpt(text: string, maxLength = 80): string {
  return text.length > maxLength ? `${visible(text.slice(0, maxLength))}…` : visible(text);
}

export function hex(value: number, digits = 8): string {
  return value.toString(16).padStart(digits, '0');
}

/** Formats 18204 as "18,204". Loading `Intl` for this would take longer than reading a small file. */
export function grouped(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Formats a count with its noun: "1 byte", "2,048 bytes". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${count === 1 ? noun : `${noun.replace(/y$/, 'ie')}s`}`;
}

/** Formats seconds since 1970 as "2023-11-14 22:13:20". */
export function utcTime(seconds: number): string {
  return new Date(seconds * 1000).toISOString().slice(0, 19).replace('T', ' ');
}

const units = ['KiB', 'MiB', 'GiB', 'TiB', 'PiB'];

/** Formats a size as "14 B", "1.5 KiB" or "48 MiB". */
export function formatSize(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  let value = bytes / 1024;
  let unit = 0;
  for (; value >= 1023.5 && unit < units.length - 1; unit++) value /= 1024;
  return `${Number(value.toFixed(value < 100 ? 1 : 0))} ${units[unit]}`;
}

/** Formats 0o754 as "rwxr-xr--". */
export function permissions(mode: number): string {
  return 'rwxrwxrwx'.replace(/./g, (letter, at: number) => (mode & (0o400 >> at) ? letter : '-'));
}

/** Joins words as "a", "a and b" or "a, b and c". */
export function listed(words: readonly string[], conjunction = 'and'): string {
  return [words.slice(0, -1).join(', '), ...words.slice(-1)].filter(Boolean).join(` ${conjunction} `);
}
