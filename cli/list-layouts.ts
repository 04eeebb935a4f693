/** Formats a listing as JSON or as a table. All members come before the first entry. */
import type { EntryFacts, Report } from '../src';
import { excerpt, grouped, permissions, utcTime } from '../src/base/display';
import { factsOf } from '../src/base/entry';
import type { ListedMember } from '../src/operations/read/list';
import { memberJson, reportJson, toJson } from './json';
import { totals, verdict } from './verify';

export abstract class Layout {
  hasEntries = false;
  compressesEntries = false;
  comment: string | null = null;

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
    const rest = toJson({ ...reportJson(report), comment: this.comment ?? undefined });
    return `${this.takeOpening()}${report.entryCount === 0 ? '],"entries":[' : ''}],${rest.slice(1)}\n`;
  }

  private takeOpening(): string {
    const { opening } = this;
    this.opening = '';
    return opening;
  }
}

/** A text with the title and the width of its column. A negative width aligns it to the left. */
type Cell = [title: string, width: number, text: string];

export class TableLayout extends Layout {
  constructor(private readonly wantsMembers: boolean) {
    super();
  }

  get showsMembers(): boolean {
    return this.wantsMembers || !this.hasEntries;
  }

  member(member: ListedMember): string {
    if (!this.showsMembers) return '';
    const { number, offset, compressedSize, size, status, header, sum } = member;
    const name = member.isSkippable ? '(skippable frame)' : excerpt(header?.name ?? '', 500);
    return tableRow(number === 1, [
      ['member', 6, String(number)],
      ['offset', 13, grouped(offset)],
      ['compressed', 13, grouped(compressedSize)],
      ['size', 14, grouped(size)],
      [sum.name.toLowerCase(), -8, sum.text ?? 'none'],
      ['time (UTC)', -19, header?.mtime ? utcTime(header.mtime) : 'not set'],
      ['status', -15, status],
      ['name', 0, name + commentSuffix(header?.comment)],
    ]);
  }

  entry(entry: EntryFacts, index: number): string {
    if (this.wantsMembers) return '';
    const { path, type, size, compressedSize, mtime, mode, method, encryption, linkTarget, comment } = entry;
    const link =
      linkTarget === null ? '' : ` ${type === 'symlink' ? '->' : 'link to'} ${excerpt(linkTarget, 500)}`;
    const compression: Cell[] = [
      ['compressed', 13, grouped(compressedSize ?? 0)],
      ['method', -17, [method, encryption].filter(Boolean).join(' ')],
    ];
    return tableRow(index === 0, [
      ['mode', -9, mode === null ? '' : permissions(mode)],
      ['size', 14, grouped(size)],
      ...(this.compressesEntries ? compression : []),
      ['time (UTC)', -19, mtime === null ? 'not set' : utcTime(mtime)],
      ['path', 0, excerpt(path, 4096) + (type === 'directory' ? '/' : '') + link + commentSuffix(comment)],
    ]);
  }

  /** Returns the last line. If no content was checked, as in listing a zip, it has totals but no verdict. */
  end(report: Report): string {
    const isChecked = report.memberCount > 0 || report.errorCount > 0;
    return `${isChecked ? verdict(report) : totals(report)}${commentSuffix(this.comment, 2000)}\n`;
  }
}

function commentSuffix(comment: string | null | undefined, maxLength?: number): string {
  return comment ? `  # ${excerpt(comment, maxLength)}` : '';
}

function tableRow(isFirst: boolean, cells: Cell[]): string {
  const line = (part: 'title' | 'text'): string => {
    const padded = cells.map(([title, width, text]) => pad(part === 'title' ? title : text, width));
    return `${padded.join('  ').trimEnd()}\n`;
  };
  return (isFirst ? line('title') : '') + line('text');
}

function pad(text: string, width: number): string {
  return width < 0 ? text.padEnd(-width) : text.padStart(width);
}
