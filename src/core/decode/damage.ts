import { DamageError } from '../../base/errors';
import type { DecodeOptions } from '../../base/options';
import type { Problem } from '../../base/problem';

/** Holds the first error back until all content has been given out, unless the caller takes the problems. */
export class PendingDamage {
  private first: Problem | undefined;

  constructor(private readonly onProblem: DecodeOptions['onProblem']) {}

  add(problem: Problem): void {
    if (this.onProblem) this.onProblem(problem);
    else if (problem.severity === 'error') this.first ??= problem;
  }

  /** Throws the error that was held, and forgets it. */
  raise(): void {
    const { first } = this;
    this.first = undefined;
    if (first) throw new DamageError(first);
  }
}

/** Copies chunks into one buffer. If a `DamageError` is thrown, it carries what was read until then. */
export async function collect(chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const parts: Buffer[] = [];
  try {
    for await (const chunk of chunks) parts.push(Buffer.from(chunk));
  } catch (error) {
    if (error instanceof DamageError) error.content = Buffer.concat(parts);
    throw error;
  }
  return Buffer.concat(parts);
}

/** An `onProblem` for a caller that wants whatever decodes, and learns of damage some other way. */
export const ignoreProblem = (): void => undefined;
