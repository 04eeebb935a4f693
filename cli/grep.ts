import { GzlensError, type Problem, type ReaderOptions } from '../src';
import { visible } from '../src/base/display';
import { openTexts, type Origin } from '../src/operations/search/open-text';
import { compile, type Query } from '../src/operations/search/query';
import type { Text } from '../src/operations/search/search-blocks';
import { countSelected, selectLines, type SelectOptions } from '../src/operations/search/select-lines';
import { complain, complainOf, inputOf, print } from './terminal';

/** As grep's. */
export const grepStatus = { found: 0, notFound: 1, error: 2 } as const;

interface Flags extends ReaderOptions {
  ignoreCase?: boolean;
  fixedStrings?: boolean;
  wordRegexp?: boolean;
  invertMatch?: boolean;
  lineNumber?: boolean;
  count?: boolean;
  filesWithMatches?: boolean;
  maxCount?: number;
  afterContext?: number;
  beforeContext?: number;
  context?: number;
  encoding?: string;
}

export async function grep(pattern: string, files: string[], flags: Flags): Promise<number> {
  const query = {
    pattern,
    regex: !flags.fixedStrings,
    ignoreCase: flags.ignoreCase,
    wholeWord: flags.wordRegexp,
  };
  compile(query);
  const printer = new Printer(query, flags, files.length > 1);
  let status: number = grepStatus.notFound;
  for (const file of files) {
    const onProblem = (problem: Problem): void => {
      complainOf(file, problem);
      if (problem.severity === 'error') status = grepStatus.error;
    };
    try {
      for await (const text of openTexts(inputOf(file), { ...flags, onProblem })) {
        const found = await printer.search(text, file === '-' ? '(standard input)' : file);
        if (found && status === grepStatus.notFound) status = grepStatus.found;
      }
    } catch (error) {
      if (!(error instanceof GzlensError) || error.code === 'invalid-argument') throw error;
      complain(
        error.code === 'damaged' || error.code === 'too-large'
          ? `${visible(file)}: ${error.message}`
          : error.message,
      );
      status = grepStatus.error;
    }
  }
  return status;
}

class Printer {
  private readonly options: SelectOptions;
  private hasPrinted = false;

  constructor(
    private readonly query: Query,
    private readonly flags: Flags,
    private readonly showsNames: boolean,
  ) {
    const { threads, maxCount, invertMatch: invert, context } = flags;
    this.options = {
      threads,
      maxCount,
      invert,
      before: flags.beforeContext ?? context,
      after: flags.afterContext ?? context,
    };
  }

  /** Returns whether any line was selected. */
  async search(text: Text & Origin, file: string): Promise<boolean> {
    const { query, flags, options } = this;
    const name = shown(text.entry === undefined ? file : `${file}/${text.entry}`);
    const showsName = this.showsNames || text.entry !== undefined;
    if (!flags.count && !flags.filesWithMatches) return this.printLines(text, showsName ? name : undefined);
    const maxCount = flags.filesWithMatches ? Math.min(1, flags.maxCount ?? 1) : flags.maxCount;
    const count = await countSelected(text, query, { ...options, maxCount });
    if (!flags.filesWithMatches) await print(`${showsName ? `${name}:` : ''}${count}\n`);
    else if (count > 0) await print(`${name}\n`);
    return count > 0;
  }

  private async printLines(text: Text, name: string | undefined): Promise<boolean> {
    const separatesGroups = (this.options.before ?? this.options.after) !== undefined;
    let previous: number | undefined;
    for await (const lines of selectLines(text, this.query, this.options)) {
      let output = '';
      for (const { number, text: line, context } of lines) {
        if (separatesGroups && this.hasPrinted && previous !== number - 1) output += '--\n';
        const mark = context ? '-' : ':';
        output += `${name === undefined ? '' : name + mark}${this.flags.lineNumber ? `${number}${mark}` : ''}${shown(line)}\n`;
        previous = number;
        this.hasPrinted = true;
      }
      await print(output);
    }
    return previous !== undefined;
  }
}

/** A terminal would obey control characters. Another program gets them as they are. */
function shown(text: string): string {
  return process.stdout.isTTY ? text.split('\t').map(visible).join('\t') : text;
}
