import type { EntryFacts, ReaderOptions, Report } from '../src';
import { openOrRefuse } from '../src/core/read/inspect';
import { MemberFile } from '../src/core/read/member-file';
import { MemberStream } from '../src/core/read/member-stream';
import { Container } from '../src/open/container';
import { peekInnermost } from '../src/open/layers';
import { findEntry } from '../src/open/stored-paths';
import { type Lister, listFile, listStream } from '../src/operations/read/list';
import { openInput } from '../src/platform/files/input';
import { JsonLayout, type Layout, TableLayout } from './list-layouts';
import { complainOfReport, type ExitStatus, inputOf, nameOf, print, progressOf, statusOf } from './terminal';

interface Flags extends ReaderOptions {
  json?: boolean;
  entry?: string;
  members?: boolean;
}

export async function list(file: string, flags: Flags): Promise<ExitStatus> {
  const input = await openInput(inputOf(file));
  const options = { onProgress: progressOf(nameOf(file)) };
  const layout = flags.json ? new JsonLayout(file) : new TableLayout(flags.members === true);
  const lister = new Printer(layout);
  let seekable: MemberFile | undefined;
  try {
    const stream = await openOrRefuse(input.feed, flags);
    let report: Report;
    if (!(stream instanceof MemberStream)) {
      report = stream;
    } else if (
      !input.source &&
      flags.entry === undefined &&
      (await peekInnermost(stream, {})).format !== 'zip'
    ) {
      layout.start(stream);
      report = await listStream(stream, undefined, options, lister);
    } else {
      let container = new Container((seekable = await MemberFile.ofStream(stream, input.source)));
      const found =
        flags.entry === undefined ? undefined : await findEntry(container, flags.entry, options, 'follow');
      if (found) container = await found.container.enter(found);
      layout.start(container.file.stream);
      report = await listFile(container, options, lister);
    }
    await lister.end(report);
    complainOfReport(file, report);
    return statusOf(report);
  } finally {
    await seekable?.close();
    await input.close();
  }
}

/** Rows are printed as they are found, so that ten million of them take no memory. */
class Printer implements Lister {
  private rows = '';
  private found: readonly EntryFacts[] = [];
  private printed = 0;

  constructor(private readonly layout: Layout) {}

  entries(entries: readonly EntryFacts[]): void {
    this.found = entries;
    this.layout.hasEntries = true;
  }

  readonly member: Lister['member'] = (facts, header) => {
    this.rows += this.layout.member(facts, header);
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
