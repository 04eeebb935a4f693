import { checkInteger } from '../../base/errors';
import type { DecodeOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import { PendingDamage } from '../../core/decode/damage';
import type { Input } from '../../platform/files/input';
import { openTexts, type TextOptions } from './open-text';
import { compile, type Query } from './query';
import { type FoundLine, selectLines, type SelectOptions } from './select-lines';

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
  const wanted = typeof query === 'string' ? { pattern: query } : query;
  compile(wanted);
  for (const name of ['before', 'after', 'maxCount'] as const)
    checkInteger(`option ${name}`, options[name], 0);
  const damage = new PendingDamage(options.onProblem);
  const onProblem = (problem: Problem): void => damage.add(problem);
  let { maxCount = Infinity } = options;
  for await (const text of openTexts(input, { ...options, onProblem })) {
    const { entry } = text;
    for await (const lines of selectLines(text, wanted, { ...options, maxCount })) {
      for (const line of lines) {
        if (!line.context) maxCount--;
        yield entry === undefined ? line : { ...line, entry };
      }
    }
    if (maxCount === 0) break;
  }
  damage.raise();
}
