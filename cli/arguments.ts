/** Turns the text of an option into its value. */
import { readFileSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { parseMemberChoice } from '../src/base/member-choice';
import { loadCodec } from '../src/core/text/encoding';
import { explain } from '../src/platform/files/system-error';
import { expandWildcards } from '../src/platform/files/wildcards';

export function wholeNumber(minimum: number): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^\d+$/.test(text) && Number.isSafeInteger(value) && value >= minimum) return value;
    throw new InvalidArgumentError(`Give a whole number from ${minimum}.`);
  };
}

export const memberChoice = optionParser(parseMemberChoice);
export const fileBytes = optionParser<Uint8Array>(readFileSync);
export const encodingName = optionParser((name) => {
  loadCodec(name);
  return name;
});

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Replaces each file argument that has wildcards by the files that it matches. */
export function expandFileArguments(command: Command): void {
  const values = command.processedArgs as (string | string[])[];
  command.registeredArguments.forEach((argument, index) => {
    if (!argument.name().startsWith('file')) return;
    const paths = [values[index]].flat().flatMap(expandWildcards);
    if (!argument.variadic && paths.length > 1)
      command.error(
        `error: ${command.name()} takes one file, but ${paths.length} match ${String(values[index])}`,
      );
    values[index] = argument.variadic ? paths : paths[0];
  });
}

/** Wraps a parser so that Commander prints its failure as a usage error. */
function optionParser<T>(parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError(`${(explain(error, 'read', text) as Error).message}.`);
    }
  };
}
