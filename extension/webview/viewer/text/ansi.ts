/** Select Graphic Rendition (ECMA-48, 8.3.117): the escape codes with which programs colour their output. */

export interface AnsiStyle {
  /** CSS colours. The first sixteen are those of the theme's terminal. */
  color?: string;
  background?: string;
  bold?: boolean;
  dim?: boolean;
  italic?: boolean;
  underline?: boolean;
  inverse?: boolean;
}

const names = ['Black', 'Red', 'Green', 'Yellow', 'Blue', 'Magenta', 'Cyan', 'White'];

const switches: Partial<Record<number, AnsiStyle>> = {
  1: { bold: true },
  2: { dim: true },
  3: { italic: true },
  4: { underline: true },
  7: { inverse: true },
  22: { bold: false, dim: false },
  23: { italic: false },
  24: { underline: false },
  27: { inverse: false },
  39: { color: undefined },
  49: { background: undefined },
};

/** The style after a code whose parameters are, say, `1;31`. Those that would hide text are ignored. */
export function applyCodes(before: AnsiStyle, parameters: string): AnsiStyle {
  let style = before;
  const codes = parameters.split(';');
  while (codes.length > 0) {
    const [first, ...parts] = (codes.shift() ?? '').split(':');
    const code = Number(first);
    const side = (code >= 40 && code < 50) || code >= 100 ? 'background' : 'color';
    if (code === 0) style = {};
    else if (code === 38 || code === 48) {
      // The form with colons may name a colour space before the three channels.
      if (parts.length > 4) parts.splice(1, 1);
      style = { ...style, [side]: takeColor(parts.length > 0 ? parts : codes) };
    } else if (code % 10 < 8 && [3, 4, 9, 10].includes(Math.floor(code / 10))) {
      style = { ...style, [side]: paletteColor((code % 10) + (code >= 90 ? 8 : 0)) };
    } else style = { ...style, ...switches[code] };
  }
  return style;
}

function takeColor(codes: string[]): string | undefined {
  const wanted = codes.shift() === '5' ? 1 : 3;
  const values = codes.splice(0, wanted).map(Number);
  if (values.length < wanted || !values.every((value) => value <= 255)) return undefined;
  return wanted === 1 ? paletteColor(values[0]) : `rgb(${values.join(' ')})`;
}

/** xterm's 256 colours: sixteen named ones, a cube of six levels a channel, and 24 greys. */
function paletteColor(index: number): string {
  if (index < 16) return `var(--vscode-terminal-ansi${index < 8 ? '' : 'Bright'}${names[index % 8]})`;
  const channels = [36, 6, 1].map((place) => {
    if (index >= 232) return 8 + 10 * (index - 232);
    const level = Math.floor((index - 16) / place) % 6;
    return level === 0 ? 0 : 55 + 40 * level;
  });
  return `rgb(${channels.join(' ')})`;
}
