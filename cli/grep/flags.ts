/** The flags of `grep`, which are GNU grep's. */
import { type Command, Option } from 'commander';
import type { ReaderOptions } from '../../src';
import type { LogOptions } from '../../src/operations/search/search-log';
import { repeated, wholeNumber } from '../arguments';
import type { NameRule } from '../name-rules';

export interface GrepFlags extends ReaderOptions, LogOptions {
  rotated?: boolean;
  extendedRegexp?: boolean;
  basicRegexp?: boolean;
  perlRegexp?: boolean;
  fixedStrings?: boolean;
  regexp?: string[];
  file?: string[];
  ignoreCase?: boolean;
  wordRegexp?: boolean;
  lineRegexp?: boolean;
  invertMatch?: boolean;
  lineNumber?: boolean;
  count?: boolean;
  onlyMatching?: boolean;
  /** Which files are listed by name, in place of any other output. */
  lists?: 'matching' | 'others';
  /** Whether lines start with the file's name, if a flag says so. */
  showsNames?: boolean;
  null?: boolean;
  quiet?: boolean;
  silent?: boolean;
  messages: boolean;
  maxCount?: number;
  afterContext?: number;
  beforeContext?: number;
  context?: number;
  color?: 'auto' | 'always' | 'never';
  lineBuffered?: boolean;
  recursive?: boolean;
  dereferenceRecursive?: boolean;
  nameRules?: NameRule[];
  excludeDir?: string[];
  encoding?: string;
}

const syntaxes = ['extendedRegexp', 'basicRegexp', 'perlRegexp', 'fixedStrings'];

export function addGrepFlags(command: Command): Command {
  const syntax = (flags: string, description: string): Option => {
    const option = new Option(flags, description);
    return option.conflicts(syntaxes.filter((name) => name !== option.attributeName()));
  };
  // These pairs undo or follow one another, so each is recorded in the order in which it was given.
  const sets = (flag: string, key: keyof GrepFlags, value: (argument: string) => unknown): void => {
    command.on(`option:${flag}`, (argument: string) => command.setOptionValue(key, value(argument)));
  };
  const addRule =
    (includes: boolean) =>
    (glob: string): NameRule[] => [...(command.opts<GrepFlags>().nameRules ?? []), { glob, includes }];
  sets('files-with-matches', 'lists', () => 'matching');
  sets('files-without-match', 'lists', () => 'others');
  sets('with-filename', 'showsNames', () => true);
  sets('no-filename', 'showsNames', () => false);
  sets('include', 'nameRules', addRule(true));
  sets('exclude', 'nameRules', addRule(false));

  return command
    .helpOption('--help', 'display help for command')
    .optionsGroup('Patterns:')
    .addOption(syntax('-E, --extended-regexp', "patterns are POSIX's extended regular expressions"))
    .addOption(syntax('-G, --basic-regexp', "patterns are POSIX's basic regular expressions"))
    .addOption(syntax('-P, --perl-regexp', "patterns are Perl's, as far as JavaScript can express them"))
    .addOption(syntax('-F, --fixed-strings', 'patterns are plain text'))
    .option('-e, --regexp <pattern>', 'a pattern; may be given several times', repeated)
    .option('-f, --file <file>', 'take patterns from a file, one a line', repeated)
    .option('-i, --ignore-case', 'ignore case')
    .option('-w, --word-regexp', 'match whole words only')
    .option('-x, --line-regexp', 'match whole lines only')
    .option('-v, --invert-match', 'select the lines that do not match')
    .option('--records', 'select whole records: a line with a timestamp, and those without that follow')
    .optionsGroup('Output:')
    .option('-n, --line-number', 'print line numbers')
    .option('-o, --only-matching', 'print only the matching parts, each on a line')
    .option('-c, --count', 'print only how many lines are selected')
    .option('-l, --files-with-matches', 'print only the names of files with a selected line')
    .option('-L, --files-without-match', 'print only the names of files with none')
    .option('-q, --quiet', 'print nothing, and stop at the first selected line')
    .addOption(new Option('--silent').implies({ quiet: true }).hideHelp())
    .option('-s, --no-messages', 'say nothing of files that are missing or cannot be opened')
    .option('-H, --with-filename', "always print the file's name")
    .option('-h, --no-filename', "never print the file's name")
    .option('-Z, --null', "put a NUL after the file's name")
    .option('-m, --max-count <count>', 'stop after this many selected lines in a file', wholeNumber(0))
    .option('-A, --after-context <lines>', 'print lines after each', wholeNumber(0))
    .option('-B, --before-context <lines>', 'print lines before each', wholeNumber(0))
    .option('-C, --context <lines>', 'print lines before and after each; -3 is -C 3', wholeNumber(0))
    .addOption(
      new Option('--color <when>', 'mark matches; --color alone is --color=auto').choices([
        'auto',
        'always',
        'never',
      ]),
    )
    .option('--line-buffered', 'write each line as soon as it is found')
    .optionsGroup('Files:')
    .option(
      '-r, --recursive',
      'search folders, by default the current one, and a tar on standard input by entry',
    )
    .option('-R, --dereference-recursive', 'the same, and follow every link')
    .option('--include <glob>', 'search only files with such a name')
    .option('--exclude <glob>', 'skip files with such a name')
    .option('--exclude-dir <glob>', 'skip folders with such a name', repeated)
    .option('-a, --text', 'changes nothing: binary content is always searched as text')
    .option('--encoding <name>', 'such as utf16le or shiftjis (default: detected)')
    .optionsGroup('Options:');
}
