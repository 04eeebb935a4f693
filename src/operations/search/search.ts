import { checkInteger } from '../../base/errors';
import type { DecodeOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import { PendingDamage } from '../../core/decode/damage';
import type { Input } from '../../platform/files/input';
import type { LineLayout } from './copy-lines';
import { openTexts } from './texts/open-texts';
import type { TextOptions } from './texts/types';
import { compile, type Query } from './query';
import { checkLogOptions } from './search-log';
import { countSelected, type FoundLine, selectLines, type SelectOptions, selectOutput } from './select-lines';

export interface SearchOptions extends TextOptions, DecodeOptions, SelectOptions {}

/**
 * Gives the lines that match, as grep does. A line is matched decoded and without its line end. An input that is
 * not compressed is searched as it is, and an archive entry by entry, through every container inside.
 * A damaged one is searched as far as it decodes, and then throws.
 */
export async function* search(
  input: Input,
  query: string | Query,
  options: SearchOptions = {},
): AsyncGenerator<FoundLine, void> {
  const texts = searchTexts(typeof query === 'string' ? { pattern: query } : query);
  for (const name of ['before', 'after', 'maxCount'] as const)
    checkInteger(`option ${name}`, options[name], 0);
  checkLogOptions(options);
  const damage = new PendingDamage(options.onProblem);
  const onProblem = (problem: Problem): void => damage.add(problem);
  let { maxCount = Infinity } = options;
  for await (const text of texts(input, { ...options, onProblem })) {
    const { entry } = text;
    for await (const lines of text.lines({ ...options, maxCount })) {
      for (const line of lines) {
        if (!line.context && !line.continues) maxCount--;
        yield entry === undefined ? line : { ...line, entry };
      }
    }
    if (maxCount === 0) break;
  }
  damage.raise();
}

/** One text of an input. Call one of its methods before the next text is asked for. */
export interface SearchableText {
  /** The stored path of the text's entry. It is absent outside an archive. */
  entry: string | undefined;
  lines(options: SelectOptions): AsyncIterable<FoundLine[]>;
  output(options: SelectOptions, layout: LineLayout): AsyncIterable<FoundLine[] | Uint8Array>;
  count(options: SelectOptions): Promise<number>;
}

/** Checks a query at once, and returns a function that yields the texts of an input, ready to be searched. */
export function searchTexts(
  given: Query,
): (...args: Parameters<typeof openTexts>) => AsyncGenerator<SearchableText, void> {
  // A query is known by its identity from here on, so the caller must not be able to change it.
  const query = { ...given };
  compile(query);
  return async function* (input, options) {
    for await (const text of openTexts(input, options)) {
      yield {
        entry: text.entry,
        lines: (select) => selectLines(text, query, select),
        output: (select, layout) => selectOutput(text, query, select, layout),
        count: (select) => countSelected(text, query, select),
      };
    }
  };
}
