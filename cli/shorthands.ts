/** Rewrites the forms of grep's and gzip's flags that Commander cannot parse: `-3`, `-9` and a bare `--color`. */
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { isFolder } from '../src/platform/files/files-below';
import { expandWildcards } from '../src/platform/files/wildcards';

/** For each command, the flag that a number such as `-3` stands for. */
const numberFlags: Partial<Record<string, string>> = { grep: '--context', compress: '--level' };

/** Commander takes such a word as an operand. */
const negativeNumber = /^-\d*\.?\d+(e[+-]?\d+)?$/;

/** @param args The words after the program's name. */
export function expandShorthands(program: Command, args: string[]): string[] {
  const [name = '', ...rest] = args;
  const numberFlag = Object.hasOwn(numberFlags, name) ? numberFlags[name] : undefined;
  const command = program.commands.find((each) => each.name() === name);
  if (!command || !numberFlag) return args;
  if (name === 'grep' && rest.length === 1 && rest[0] === '-h') return [name, '--help'];
  const takesValue = (flag: string): boolean =>
    command.options.some(({ short, long, required }) => required && (short === flag || long === flag));

  const flags: string[] = [];
  const operands: string[] = [];
  /** The words such as `-3`, each with its place among the operands. */
  const numbers: [word: string, place: number][] = [];
  let givesPatterns = false;
  for (let at = 0; at < rest.length; at++) {
    const word = rest[at];
    if (word === '--') {
      for (at++; at < rest.length; at++) operands.push(rest[at]);
    } else if (/^-\d+$/.test(word)) {
      numbers.push([word, operands.length]);
      flags.push(`${numberFlag}=${word.slice(1)}`);
    } else if (!/^-./s.test(word) || negativeNumber.test(word)) {
      operands.push(word);
    } else {
      const parts = word.startsWith('--') ? [withColor(word)] : splitCluster(word, numberFlag, takesValue);
      const last = parts[parts.length - 1];
      flags.push(...parts);
      givesPatterns ||= /^(-[ef]|--(regexp|file)(=|$))/.test(last);
      // Without its value, the flag is left last, for Commander to say so.
      if (takesValue(last) && at + 1 === rest.length) return [name, ...flags];
      if (takesValue(last)) flags.push(rest[++at]);
    }
  }
  // In `grep -1 a.gz` no other word can be the pattern, so the number is.
  const [number, place] = numbers.at(0) ?? [];
  if (name === 'grep' && number && place === 0 && !givesPatterns && operands.every(isInput)) {
    flags.splice(flags.indexOf(`${numberFlag}=${number.slice(1)}`), 1);
    operands.unshift(number);
  }
  return [name, ...flags, '--'].concat(operands);
}

function isInput(word: string): boolean {
  // A folder is no input without -r, and `.` is a common pattern.
  if (isFolder(word)) return false;
  return word === '-' || existsSync(process.platform === 'win32' ? expandWildcards(word)[0] : word);
}

function withColor(flag: string): string {
  return flag.replace(/^--colou?r(?:=(.*))?$/s, (_, when?: string) => `--color=${when ?? 'auto'}`);
}

/** Splits a word such as `-in3` into its flags. One that takes a value keeps the rest of the word. */
function splitCluster(word: string, numberFlag: string, takesValue: (flag: string) => boolean): string[] {
  const flags: string[] = [];
  for (const { 0: part, index } of word.slice(1).matchAll(/\d+|./gsu)) {
    if (takesValue(`-${part}`)) return [...flags, `-${word.slice(1 + index)}`];
    if (part === '-') return [word];
    flags.push(/\d/.test(part) ? `${numberFlag}=${part}` : `-${part}`);
  }
  return flags;
}
