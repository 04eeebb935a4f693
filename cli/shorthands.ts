/** Rewrites the forms of grep's and gzip's flags that Commander cannot parse: `-3`, `-9` and a bare `--color`. */
import type { Command } from 'commander';

/** For each command, the flag that a number such as `-3` stands for. */
const numberFlags: Partial<Record<string, string>> = { grep: '--context', compress: '--level' };

/** @param args The words after the program's name. */
export function expandShorthands(program: Command, args: string[]): string[] {
  const [name = '', ...rest] = args;
  const numberFlag = Object.hasOwn(numberFlags, name) ? numberFlags[name] : undefined;
  const command = program.commands.find((each) => each.name() === name);
  if (!command || !numberFlag) return args;
  if (name === 'grep' && rest.length === 1 && rest[0] === '-h') return [name, '--help'];
  const takesValue = (flag: string): boolean =>
    command.options.some(({ short, long, required }) => required && (short === flag || long === flag));

  const expanded = [name];
  for (let at = 0; at < rest.length; at++) {
    const word = rest[at];
    if (word === '--') return expanded.concat(rest.slice(at));
    const flags = /^-[^-]/.test(word)
      ? splitCluster(word, numberFlag, takesValue)
      : [
          name === 'grep'
            ? word.replace(/^--colou?r(?:=(.*))?$/s, (_, when?: string) => `--color=${when ?? 'auto'}`)
            : word,
        ];
    expanded.push(...flags);
    if (word.startsWith('-') && takesValue(flags[flags.length - 1]) && at + 1 < rest.length)
      expanded.push(rest[++at]);
  }
  return expanded;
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
