import type fc from 'fast-check';

export interface Target<Input> {
  /** Plain data, since it goes to another process. Its `bytes`, if it has any, are saved as a file on failure. */
  inputs: fc.Arbitrary<Input>;
  /** Throws at a fault. Otherwise it returns a word for what became of the input, and those are counted. */
  check(input: Input): Promise<string> | string;
}

export function target<Input>(inputs: fc.Arbitrary<Input>, check: Target<Input>['check']): Target<Input> {
  return { inputs, check };
}
