import { formatNumber } from '../../../text/quantities';

export type Destination = { line: number; column?: number } | { offset: number } | { percent: number };

/** Reads `120`, `120:8`, `@4096`, `0x1000`, `@1.5MiB` or `50%`. Digits may be grouped. */
export function parseDestination(input: string): Destination | undefined {
  const text = input.replace(/[\s,_]/g, '').toLowerCase();

  const line = /^:?(\d{1,15})(?::(\d{1,15}))?$/.exec(text);
  if (line) return { line: Math.max(Number(line[1]), 1), ...(line[2] ? { column: Number(line[2]) } : {}) };

  if (/^(\d+\.?\d*|\.\d+)%$/.test(text))
    return parseFloat(text) <= 100 ? { percent: parseFloat(text) } : undefined;

  const size = /^@?(\d+(?:\.\d+)?)([kmgt])(ib|b|)$/.exec(text);
  let offset = NaN;
  if (size) offset = Number(size[1]) * (size[3] === 'b' ? 1000 : 1024) ** ('kmgt'.indexOf(size[2]) + 1);
  else if (/^(@\d+|@?0x[\da-f]+)$/.test(text)) offset = Number(text.replace('@', ''));
  return offset <= Number.MAX_SAFE_INTEGER ? { offset: Math.floor(offset) } : undefined;
}

export function describeDestination(destination: Destination): string {
  if ('percent' in destination) return `${destination.percent}% of the content`;
  if ('offset' in destination) return `byte offset ${formatNumber(destination.offset)}`;
  const { line, column } = destination;
  return `line ${formatNumber(line)}${column ? `, column ${formatNumber(column)}` : ''}`;
}
