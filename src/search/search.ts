import { checkInteger } from '../errors';
import type { Input } from '../io/input';
import { PendingDamage } from '../members/damage';
import { openText, type TextOptions } from './open-text';
import { compile, type Query } from './query';
import { type FoundLine, selectLines, type SelectOptions } from './select-lines';

export interface SearchOptions extends TextOptions, SelectOptions {}

/**
 * Gives the lines that match, as grep does. A line is matched decoded and without its line end. An input that is
 * not compressed is searched as it is. A damaged one is searched as far as it decodes, and then throws.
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
  const text = await openText(input, { ...options, onProblem: (problem) => damage.add(problem) });
  try {
    for await (const lines of selectLines(text, wanted, options)) yield* lines;
  } finally {
    await text.close();
  }
  damage.raise();
}
