/** Turns the text of an option into its value. */
import { readFileSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { type MemberChoice, parseMemberChoice } from '../src/base/member-choice';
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

export function memberChoice(text: string): MemberChoice {
  return parsed(text, parseMemberChoice);
}

export function fileBytes(path: string): Uint8Array {
  return parsed(path, (name) => readFileSync(name));
}

export function encodingName(name: string): string {
  parsed(name, loadCodec);
  return name;
}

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

function parsed<T>(text: string, parse: (text: string) => T): T {
  try {
    return parse(text);
  } catch (error) {
    throw new InvalidArgumentError(`${(explain(error, 'read', text) as Error).message}.`);
  }
}
