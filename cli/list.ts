import type { Header, MemberFacts, ReaderOptions, Report } from '../src';
import { openInput } from '../src/io/input';
import { inspect } from '../src/members/verify';
import { excerpt, grouped, hex, utcTime } from '../src/text/display';
import { memberJson, reportJson, toJson } from './json';
import { complainOfReport, type ExitStatus, inputOf, nameOf, print, progressOf, statusOf } from './terminal';
import { verdict } from './verify';

/** Rows are printed as members are found, so that ten million of them take no memory. */
interface Layout {
  row(facts: MemberFacts, header: Header | null): string;
  end(report: Report): string;
}

export async function list(
  file: string,
  { json, ...options }: ReaderOptions & { json?: boolean },
): Promise<ExitStatus> {
  const layout = json ? jsonLayout(file) : tableLayout;
  const input = await openInput(inputOf(file));
  let header: Header | null = null;
  let rows = '';
  try {
    const report = await inspect(
      input,
      { ...options, onProgress: progressOf(nameOf(file)) },
      {
        event(event) {
          if (event.type === 'member') header = event.header();
          else if (event.type === 'member-end') rows += layout.row(event.facts, header);
        },
        async pause() {
          if (rows) await print(rows);
          rows = '';
        },
      },
    );
    await print(layout.end(report));
    complainOfReport(file, report);
    return statusOf(report);
  } finally {
    await input.close();
  }
}

function jsonLayout(file: string): Layout {
  const opening = `{"file":${toJson(file)},"members":[`;
  return {
    row: (facts, header) => (facts.number === 1 ? opening : ',') + toJson(memberJson(facts, header)),
    end: (report) => `${report.memberCount === 0 ? opening : ''}],${toJson(reportJson(report)).slice(1)}\n`,
  };
}

/** A negative width aligns to the left. */
const columns = {
  member: 6,
  offset: 13,
  compressed: 13,
  size: 14,
  'crc-32': -8,
  'time (UTC)': -19,
  status: -15,
  name: 0,
};
const widths = Object.values(columns);

function tableRow(cells: string[]): string {
  const padded = cells.map((cell, at) =>
    widths[at] < 0 ? cell.padEnd(-widths[at]) : cell.padStart(widths[at]),
  );
  return `${padded.join('  ').trimEnd()}\n`;
}

const tableLayout: Layout = {
  row: ({ number, offset, compressedSize, size, crc32, status }, header) =>
    (number === 1 ? tableRow(Object.keys(columns)) : '') +
    tableRow([
      String(number),
      ...[offset, compressedSize, size].map(grouped),
      hex(crc32),
      header?.mtime ? utcTime(header.mtime) : 'not set',
      status,
      excerpt(header?.name ?? '', 500) + (header?.comment ? `  # ${excerpt(header.comment)}` : ''),
    ]),
  end: (report) => `${verdict(report)}\n`,
};
