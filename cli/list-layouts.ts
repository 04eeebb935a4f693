/** Formats a listing as JSON or as a table. All members come before the first entry. */
import type { EntryFacts, Report } from '../src';
import { counted, excerpt, grouped, permissions, utcTime } from '../src/base/display';
import { factsOf } from '../src/base/entry';
import { recordLabel } from '../src/content/warc/record';
import type { ListedMember } from '../src/operations/read/list';
import { memberJson, reportJson, toJson } from './json';
import { totals, verdict } from './verify';

export abstract class Layout {
  hasEntries = false;
  compressesEntries = false;
  comment: string | null = null;
  bgzfBlockCount = 0;

  abstract get showsMembers(): boolean;
  abstract member(member: ListedMember): string;
  abstract entry(entry: EntryFacts, index: number): string;
  abstract end(report: Report): string;
}

export class JsonLayout extends Layout {
  readonly showsMembers = true;
  /** The start of the object, which is printed before the first item and is empty afterwards. */
  private opening: string;

  constructor(file: string) {
    super();
    this.opening = `{"file":${toJson(file)},"members":[`;
  }

  member(member: ListedMember): string {
    return (this.takeOpening() || ',') + toJson(memberJson(member));
  }

  entry(entry: EntryFacts, index: number): string {
    return this.takeOpening() + (index === 0 ? '],"entries":[' : ',') + toJson(factsOf(entry));
  }

  end(report: Report): string {
    const rest = toJson({
      ...reportJson(report),
      comment: this.comment ?? undefined,
      bgzfBlockCount: this.bgzfBlockCount || undefined,
    });
    return `${this.takeOpening()}${report.entryCount === 0 ? '],"entries":[' : ''}],${rest.slice(1)}\n`;
  }

  private takeOpening(): string {
    const { opening } = this;
    this.opening = '';
    return opening;
  }
}

/** A negative width aligns the column to the left. */
type Column<Row> = [title: string, width: number, textOf: (row: Row) => string];

function memberColumns(checksumName: string): Column<ListedMember>[] {
  return [
    ['member', 6, ({ number }) => String(number)],
    ['offset', 13, ({ offset }) => grouped(offset)],
    ['compressed', 13, ({ compressedSize }) => grouped(compressedSize)],
    ['size', 14, ({ size }) => grouped(size)],
    [checksumName.toLowerCase(), -8, ({ sum }) => sum.text ?? sum.ofBlocks ?? 'none'],
    ['time (UTC)', -19, ({ header }) => (header?.mtime ? utcTime(header.mtime) : 'not set')],
    ['status', -15, ({ status }) => status],
    ['name', 0, memberName],
  ];
}

function entryColumns(compressesEntries: boolean): Column<EntryFacts>[] {
  const compression: Column<EntryFacts>[] = [
    ['compressed', 13, ({ compressedSize }) => grouped(compressedSize ?? 0)],
    ['method', -17, ({ method, encryption }) => [method, encryption].filter(Boolean).join(' ')],
  ];
  return [
    ['mode', -9, ({ mode }) => (mode === null ? '' : permissions(mode))],
    ['size', 14, ({ size }) => grouped(size)],
    ...(compressesEntries ? compression : []),
    ['time (UTC)', -19, ({ mtime }) => (mtime === null ? 'not set' : utcTime(mtime))],
    ['path', 0, entryName],
  ];
}

export class TableLayout extends Layout {
  private members?: Table<ListedMember>;
  private entries?: Table<EntryFacts>;

  constructor(
    private readonly wantsMembers: boolean,
    private readonly isOnTerminal: boolean,
  ) {
    super();
  }

  get showsMembers(): boolean {
    return this.wantsMembers || !this.hasEntries;
  }

  /** Whether healthy BGZF blocks get no rows. A program that reads a pipe may rely on a row for each member. */
  private get hidesBlocks(): boolean {
    return this.isOnTerminal && !this.wantsMembers;
  }

  member(member: ListedMember): string {
    if (!this.showsMembers) return '';
    if (this.hidesBlocks && member.header?.bgzfBlockSize && member.status === 'ok') return '';
    this.members ??= new Table(memberColumns(member.sum.name));
    return this.members.row(member);
  }

  entry(entry: EntryFacts): string {
    if (this.wantsMembers) return '';
    this.entries ??= new Table(entryColumns(this.compressesEntries));
    return this.entries.row(entry);
  }

  /** Returns the last line. If no content was checked, as in listing a zip, it has totals but no verdict. */
  end(report: Report): string {
    const isChecked = report.memberCount > 0 || report.errorCount > 0;
    return `${isChecked ? verdict(report) : totals(report)}${commentSuffix(this.comment ?? this.bgzfNote(), 2000)}\n`;
  }

  private bgzfNote(): string | undefined {
    if (this.bgzfBlockCount === 0 || !this.showsMembers) return undefined;
    const advice = this.hidesBlocks ? '; --members lists them' : '';
    return `BGZF: ${counted(this.bgzfBlockCount, 'block')} of one file${advice}`;
  }
}

class Table<Row> {
  /** The line of titles, which is printed before the first row and is empty afterwards. */
  private heading: string;

  constructor(private readonly columns: Column<Row>[]) {
    this.heading = line(columns.map(([title, width]) => pad(title, width)));
  }

  row(row: Row): string {
    const text = this.heading + line(this.columns.map(([, width, textOf]) => pad(textOf(row), width)));
    this.heading = '';
    return text;
  }
}

function memberName({ isSkippable, header, warc }: ListedMember): string {
  const name = isSkippable ? '(skippable frame)' : excerpt(header?.name ?? '', 500);
  const record = warc ? excerpt(recordLabel(warc), 4096) : '';
  return (name && record ? `${name}  ${record}` : name + record) + commentSuffix(header?.comment);
}

function entryName({ path, type, linkTarget, comment }: EntryFacts): string {
  const link =
    linkTarget === null ? '' : ` ${type === 'symlink' ? '->' : 'link to'} ${excerpt(linkTarget, 500)}`;
  return excerpt(path, 4096) + (type === 'directory' ? '/' : '') + link + commentSuffix(comment);
}

function commentSuffix(comment: string | null | undefined, maxLength?: number): string {
  return comment ? `  # ${excerpt(comment, maxLength)}` : '';
}

function line(cells: string[]): string {
  return `${cells.join('  ').trimEnd()}\n`;
}

function pad(text: string, width: number): string {
  return width < 0 ? text.padEnd(-width) : text.padStart(width);
}
