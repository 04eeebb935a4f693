import { GzlensError, type Problem, type ReaderOptions } from '../src';
import { visible } from '../src/base/display';
import { oncePerWhole } from '../src/open/parts/open-whole';
import { onePathEach } from '../src/open/rotated/listing';
import { type SearchableText, searchTexts } from '../src/operations/search/search';
import { checkLogOptions, type LogOptions } from '../src/operations/search/search-log';
import type { SelectOptions } from '../src/operations/search/select-lines';
import { complain, complainOf, inputOf, print } from './terminal';

/** These exit statuses are those of grep. */
export const grepStatus = { found: 0, notFound: 1, error: 2 } as const;

interface Flags extends ReaderOptions, LogOptions {
  rotated?: boolean;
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

export async function grep(pattern: string, given: string[], flags: Flags): Promise<number> {
  const { fixedStrings, ignoreCase, wordRegexp: wholeWord } = flags;
  const textsOf = searchTexts({ pattern, regex: !fixedStrings, ignoreCase, wholeWord });
  checkLogOptions(flags);
  const files = flags.rotated ? onePathEach(given) : await oncePerWhole(given);
  const printer = new Printer(flags, files.length > 1);
  let status: number = grepStatus.notFound;
  for (const file of files) {
    const onProblem = (problem: Problem): void => {
      complainOf(file, problem);
      if (problem.severity === 'error') status = grepStatus.error;
    };
    try {
      for await (const text of textsOf(inputOf(file), { ...flags, mayBlock: true, onProblem })) {
        const found = await printer.search(text, file === '-' ? '(standard input)' : file);
        if (found && status === grepStatus.notFound) status = grepStatus.found;
      }
    } catch (error) {
      if (!(error instanceof GzlensError) || error.code === 'invalid-argument') throw error;
      const lacksName = error.code === 'damaged' || error.code === 'too-large';
      complain(lacksName ? `${visible(file)}: ${error.message}` : error.message);
      status = grepStatus.error;
    }
  }
  return status;
}

class Printer {
  private readonly options: SelectOptions;
  private hasPrinted = false;

  constructor(
    private readonly flags: Flags,
    private readonly showsNames: boolean,
  ) {
    const { threads, maxCount, invertMatch: invert, context, since, until, timeFormat, records } = flags;
    const { beforeContext: before = context, afterContext: after = context } = flags;
    this.options = { threads, maxCount, invert, before, after, since, until, timeFormat, records };
  }

  /** Prints the results for one text, and returns whether any line was selected. */
  async search(text: SearchableText, file: string): Promise<boolean> {
    const { flags, options } = this;
    const name = printable(text.entry === undefined ? file : `${file}/${text.entry}`);
    const showsName = this.showsNames || text.entry !== undefined;
    if (!flags.count && !flags.filesWithMatches) return this.printLines(text, showsName ? name : undefined);
    const maxCount = flags.filesWithMatches ? Math.min(1, flags.maxCount ?? 1) : flags.maxCount;
    const count = await text.count({ ...options, maxCount });
    if (!flags.filesWithMatches) await print(`${showsName ? `${name}:` : ''}${count}\n`);
    else if (count > 0) await print(`${name}\n`);
    return count > 0;
  }

  private async printLines(text: SearchableText, name: string | undefined): Promise<boolean> {
    const separatesGroups = (this.options.before ?? this.options.after) !== undefined;
    let previous: number | undefined;
    let found = false;
    const prefix = Buffer.from(name === undefined ? '' : `${name}:`);
    const layout = { prefix, showsNumbers: this.flags.lineNumber === true };
    for await (const lines of process.stdout.isTTY
      ? text.lines(this.options)
      : text.output(this.options, layout)) {
      found = true;
      if (lines instanceof Uint8Array) {
        await print(lines);
        continue;
      }
      let output = '';
      for (const { number, text: line, context } of lines) {
        if (separatesGroups && this.hasPrinted && previous !== number - 1) output += '--\n';
        const mark = context ? '-' : ':';
        output += `${name === undefined ? '' : name + mark}${this.flags.lineNumber ? `${number}${mark}` : ''}${printable(line)}\n`;
        previous = number;
        this.hasPrinted = true;
      }
      await print(output);
    }
    return found;
  }
}

/** Escapes control characters for a terminal, which would obey them. Another program gets them unchanged. */
function printable(text: string): string {
  return process.stdout.isTTY ? text.split('\t').map(visible).join('\t') : text;
}
