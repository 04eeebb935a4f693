/**
 * Stored names and comments are written by whoever made the file. Each place where VS Code shows a string has
 * its own live syntax, and each function here makes text inert for one of them.
 */

const zeroWidthSpace = '\u200b';
const invisible = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** Replaces control and direction characters, line ends among them, with something that can be seen. */
export function visible(text: string): string {
  return text.replace(invisible, pictureOf);
}

/** As `visible`, for content: tabs and line ends stay, and every line end becomes LF. */
export function visibleLines(text: string): string {
  return text
    .replace(text.includes('\n') ? /\r\n/g : /\r/g, '\n')
    .replace(invisible, (character) => ('\n\t'.includes(character) ? character : pictureOf(character)));
}

/** Cuts to `length` characters, never inside one. */
export function shorten(text: string, length: number): string {
  const characters = Array.from(text.slice(0, 2 * length + 1));
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : text;
}

/** In a notification, `[label](command:…)` is a link that runs the command. */
export function forNotification(text: string): string {
  return forLabel(text).replaceAll('](', `]${zeroWidthSpace}(`);
}

/** In the status bar, a CodeLens or a quick pick, `$(name)` is an icon. */
export function forLabel(text: string): string {
  return visible(text).replaceAll('$(', `$${zeroWidthSpace}(`);
}

/** A Markdown code span whose fence is longer than any run of backticks inside it. */
export function codeSpan(text: string): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
  const fence = '`'.repeat(longestRun + 1);
  return `${fence} ${visible(text)} ${fence}`;
}

function pictureOf(character: string): string {
  const code = character.charCodeAt(0);
  if (code < 0x20) return String.fromCharCode(0x2400 + code);
  if (code === 0x7f) return '\u2421';
  return `<U+${code.toString(16).toUpperCase().padStart(4, '0')}>`;
}
