/** Syntax colours for a source file in the viewer. A page cannot use the text editor's grammars, so highlight.js stands in. */
import { lazy } from '../../platform/lazy/load';
import { rowsBetween } from './excerpt';
import type { Row } from './rows';
import type { TextView } from './text-view';

/** Columns of a row, and the highlight.js scope that they have, such as `keyword` or `title function_`. */
export type Colour = [start: number, end: number, scope: string];

/** By the content offset of each row that has any. */
export type Colours = Partial<Record<number, Colour[]>>;

/** Only this much content is coloured, since the worker answers nothing else meanwhile. */
const maxColouredSize = 256 * 1024;

/** Suffixes that highlight.js does not know by themselves, or takes for plain text. */
const languages: Partial<Record<string, string>> = {
  htm: 'xml',
  vue: 'xml',
  csproj: 'xml',
  pom: 'xml',
  rels: 'xml',
  jsonl: 'json',
  map: 'json',
  cfg: 'ini',
  properties: 'ini',
};

/** The colours of the content's start, in the language that the name tells. There are none for an unknown name. */
export async function coloursOf(view: TextView, name: string, signal: AbortSignal): Promise<Colours> {
  const suffix = /\w*$/.exec(name)?.[0].toLowerCase() ?? '';
  const language = Object.hasOwn(languages, suffix) ? languages[suffix] : suffix;
  const { hljs } = lazy('highlight');
  if (!language || !hljs.getLanguage(language)?.name) return {};

  const rows: Row[] = [];
  for await (const page of rowsBetween(view, 0, maxColouredSize, { signal })) rows.push(...page.rows);
  const text = rows.map((row, index) => (index === 0 || row.continued ? row.text : `\n${row.text}`)).join('');
  return byRow(rows, scopesIn(hljs.highlight(text, { language }).value));
}

/** The stretches of text in highlight.js's HTML that have a scope, each with its innermost one. */
function* scopesIn(html: string): Generator<Colour, void> {
  const open: string[] = [];
  let at = 0;
  for (const [token, scope] of html.matchAll(/<span class="(?:hljs-)?([^"]*)">|<\/span>|[^<]+/g)) {
    if (token === '</span>') open.pop();
    else if (token.startsWith('<')) open.push(scope);
    else {
      const end = at + token.replace(/&[^;]+;/g, '&').length;
      if (open.length > 0) yield [at, end, open[open.length - 1]];
      at = end;
    }
  }
}

/** Splits stretches of the joined text at the ends of its rows. */
function byRow(rows: Row[], stretches: Iterable<Colour>): Colours {
  const colours: Colours = {};
  let index = 0;
  let rowStart = 0;
  for (const [start, end, scope] of stretches) {
    for (;;) {
      const { offset, text } = rows[index];
      const [from, to] = [Math.max(start - rowStart, 0), Math.min(end - rowStart, text.length)];
      if (from < to) (colours[offset] ??= []).push([from, to, scope]);
      if (end <= rowStart + text.length || index === rows.length - 1) break;
      rowStart += text.length + (rows[++index].continued ? 0 : 1);
    }
  }
  return colours;
}
