import type { EntryFacts, Report } from '../src';
import { list, type Lister, type ListOptions } from '../src/operations/read/list';
import { eachFile, orStandardInput } from './each-file';
import { JsonLayout, type Layout, TableLayout } from './list-layouts';
import { complainOfReport, type ExitStatus, inputOf, nameOf, print, progressOf, statusOf } from './terminal';

interface Flags extends ListOptions {
  json?: boolean;
  members?: boolean;
}

export function listFiles(given: string[], flags: Flags): Promise<ExitStatus> {
  let separator = '';
  return eachFile(orStandardInput(given), async (file) => {
    if (given.length > 1 && !flags.json) await print(`${separator}${nameOf(file)}:\n`);
    separator = '\n';
    return listFile(file, flags);
  });
}

async function listFile(file: string, flags: Flags): Promise<ExitStatus> {
  const printer = new Printer(
    flags.json ? new JsonLayout(file) : new TableLayout(flags.members === true, process.stdout.isTTY),
  );
  const report = await list(inputOf(file), { ...flags, onProgress: progressOf(nameOf(file)) }, printer);
  await printer.end(report);
  complainOfReport(file, report);
  return statusOf(report);
}

/** Prints rows as they are found, so that ten million of them take no memory. */
class Printer implements Lister {
  private rows = '';
  private found: readonly EntryFacts[] = [];
  private printed = 0;

  constructor(private readonly layout: Layout) {}

  readonly start: Lister['start'] = ({ abilities, comment }) => {
    this.layout.compressesEntries = abilities.compressesEntries;
    this.layout.comment = comment;
  };

  entries(entries: readonly EntryFacts[]): void {
    this.found = entries;
    this.layout.hasEntries = true;
  }

  readonly member: Lister['member'] = (member) => {
    if (member.header?.bgzfBlockSize) this.layout.bgzfBlockCount++;
    this.rows += this.layout.member(member);
  };

  async pause(withEntries = !this.layout.showsMembers): Promise<void> {
    do {
      const batch = withEntries ? this.found.slice(this.printed, this.printed + 1000) : [];
      for (const entry of batch) this.rows += this.layout.entry(entry, this.printed++);
      if (this.rows) await print(this.rows);
      this.rows = '';
    } while (withEntries && this.printed < this.found.length);
  }

  async end(report: Report): Promise<void> {
    await this.pause(true);
    await print(this.layout.end(report));
  }
}
