/** Prints what `grep` finds, in GNU grep's forms. */
import type { FoundLine } from '../../src';
import { visible } from '../../src/base/display';
import type { SearchableText } from '../../src/operations/search/search';
import type { SelectOptions } from '../../src/operations/search/select-lines';
import type { Patterns } from '../../src/operations/patterns/patterns';
import { type Span, spanFinder } from '../../src/operations/patterns/spans';
import { flushOutput, print } from '../terminal';
import type { GrepFlags } from './flags';

/** These are GNU grep's, as the parameters of a terminal's SGR sequence. */
const colours = { match: '01;31', name: '35', number: '32', separator: '36' };

export class Printer {
  private readonly options: SelectOptions;
  private readonly isOnTerminal = process.stdout.isTTY;
  private readonly isColoured: boolean;
  /** Set if the matches inside a line are needed. */
  private readonly spansOf: ((line: string) => Span[]) | undefined;
  private hasPrinted = false;

  constructor(
    private readonly flags: GrepFlags,
    patterns: Patterns,
  ) {
    const { threads, invertMatch: invert, context, since, until, timeFormat, records, color } = flags;
    const { beforeContext: before = context, afterContext: after = context } = flags;
    const maxCount = (flags.lists ?? flags.quiet) ? Math.min(1, flags.maxCount ?? 1) : flags.maxCount;
    this.options = { threads, maxCount, invert, before, after, since, until, timeFormat, records };
    this.isColoured =
      color === 'always' || (color === 'auto' && this.isOnTerminal && process.env.TERM !== 'dumb');
    this.spansOf = this.isColoured || flags.onlyMatching ? spanFinder(patterns) : undefined;
  }

  /**
   * Prints the results for one text, and returns whether any line was selected.
   * @param isOneOfMany Whether its file is named unless a flag says otherwise.
   */
  async search(text: SearchableText, file: string, isOneOfMany: boolean): Promise<boolean> {
    const { flags } = this;
    const name = this.paint(
      'name',
      this.printable(text.entry === undefined ? file : `${file}/${text.entry}`),
    );
    const shown = (flags.showsNames ?? (isOneOfMany || text.entry !== undefined)) ? name : undefined;
    if (!flags.count && !flags.lists && !flags.quiet) return this.printLines(text, shown);
    const count = await text.count(this.options);
    if (flags.quiet) return count > 0;
    if (!flags.lists) await this.print(`${this.nameBefore(shown, ':')}${count}\n`);
    else if (count > 0 === (flags.lists === 'matching')) await this.print(name + (flags.null ? '\0' : '\n'));
    return count > 0;
  }

  private async printLines(text: SearchableText, name: string | undefined): Promise<boolean> {
    const { options } = this;
    const separatesGroups = (options.before ?? options.after) !== undefined;
    const layout = {
      prefix: Buffer.from(this.nameBefore(name, ':')),
      showsNumbers: this.flags.lineNumber === true,
    };
    let previous: number | undefined;
    let found = false;
    for await (const lines of this.isOnTerminal || this.spansOf
      ? text.lines(options)
      : text.output(options, layout)) {
      found = true;
      if (lines instanceof Uint8Array) {
        await this.print(lines);
        continue;
      }
      let output = '';
      for (const line of lines) {
        if (separatesGroups && this.hasPrinted && previous !== line.number - 1)
          output += `${this.paint('separator', '--')}\n`;
        output += this.format(line, name);
        previous = line.number;
        this.hasPrinted = true;
      }
      await this.print(output);
    }
    return found;
  }

  private format({ number, text, context }: FoundLine, name: string | undefined): string {
    const { lineNumber, onlyMatching, invertMatch = false } = this.flags;
    const mark = context ? '-' : ':';
    const head =
      this.nameBefore(name, mark) +
      (lineNumber ? this.paint('number', `${number}`) + this.paint('separator', mark) : '');
    // With -v it is the lines of context that match.
    const spans = context === invertMatch ? (this.spansOf?.(text) ?? []) : [];
    const match = ([start, end]: Span): string => this.paint('match', this.printable(text.slice(start, end)));
    if (onlyMatching) return spans.map((span) => `${head}${match(span)}\n`).join('');
    let [body, at] = ['', 0];
    for (const span of spans)
      [body, at] = [body + this.printable(text.slice(at, span[0])) + match(span), span[1]];
    return `${head}${body}${this.printable(text.slice(at))}\n`;
  }

  private nameBefore(name: string | undefined, mark: string): string {
    return name === undefined ? '' : name + (this.flags.null ? '\0' : this.paint('separator', mark));
  }

  private paint(part: keyof typeof colours, text: string): string {
    return this.isColoured ? `\x1b[${colours[part]}m\x1b[K${text}\x1b[m\x1b[K` : text;
  }

  /** Escapes control characters for a terminal, which would obey them. Another program gets them unchanged. */
  private printable(text: string): string {
    return this.isOnTerminal ? text.split('\t').map(visible).join('\t') : text;
  }

  private print(data: Uint8Array | string): Promise<void> {
    return this.flags.lineBuffered ? print(data).then(flushOutput) : print(data);
  }
}
