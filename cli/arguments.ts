/** Turns the text of an option into its value. */
import { readFileSync } from 'node:fs';
import { InvalidArgumentError } from 'commander';
import { explain } from '../src/io/system-error';
import { type MemberChoice, parseMemberChoice } from '../src/members/choice';
import { loadCodec } from '../src/text/encoding';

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

function parsed<T>(text: string, parse: (text: string) => T): T {
  try {
    return parse(text);
  } catch (error) {
    throw new InvalidArgumentError(`${(explain(error, 'read', text) as Error).message}.`);
  }
}
