/** Provides the page's list of members: its rows, its filter, and the details of one member. */

import { counted } from '../../base/display';
import type { Header } from '../../base/header';
import type { Problem } from '../../base/problem';
import { describeRecord } from '../../content/warc/describe-record';
import { readRecords, recordOf } from '../../content/warc/member-records';
import type { RecordFacts } from '../../content/warc/record';
import { leading } from '../../core/decode/faults';
import type { MemberFacts } from '../../core/decode/step';
import type { StreamFormat } from '../../core/format/definition';
import { describeEntry } from '../../core/format/describe-entry';
import { describeMember, isSkippable } from '../../core/format/describe-member';
import type { Field } from '../../core/format/fields';
import type { MemberFile } from '../../core/read/member-file';
import { streamFormat } from '../../formats/lookup';
import type { Level } from '../../open/tree-paths';
import { nextTurn } from '../../platform/timers';
import { recordTexts } from './record-texts';

export interface MemberRow extends Pick<
  MemberFacts,
  'number' | 'offset' | 'compressedSize' | 'contentOffset' | 'size' | 'status'
> {
  name: string | null;
  /** Seconds since 1970, or null when not set. */
  mtime: number | null;
  /** What the member is, if its format has no names: "frame", "skippable frame" or "zlib stream". */
  kind?: string;
  /** It is set for a member that is a WARC record. */
  warc?: RecordFacts;
}

export interface MemberDetail extends MemberRow {
  /** A heading such as "Gzip member" or "Zip entry". */
  title: string;
  /** Whether this is an archive's entry, which stands in as the only member of its content. */
  isEntry: boolean;
  fields: Field[];
  problems: Problem[];
}

/** A name may be a megabyte long; a row shows a line of it. */
const maxNameLength = 1000;
const membersPerTurn = 2048;

/** A filter's matches among the first `checked` members. */
interface Matches {
  filter: string;
  numbers: number[];
  checked: number;
}

const lastMatches = new WeakMap<MemberFile, Matches>();

function toRow(format: StreamFormat | undefined, facts: MemberFacts, header: Header | null): MemberRow {
  const { number, offset, compressedSize, contentOffset, size, status } = facts;
  const name = header?.name?.slice(0, maxNameLength) ?? null;
  const mtime = header?.mtime ?? null;
  const row = { number, name, mtime, offset, compressedSize, contentOffset, size, status };
  return format && !format.namesMembers ? { kind: kindOf(format, header), ...row } : row;
}

function recordPart({ type, url, httpStatus, hasBody }: RecordFacts): Pick<MemberRow, 'warc'> {
  return {
    warc: {
      type: type.slice(0, maxNameLength),
      url: url?.slice(0, maxNameLength) ?? null,
      httpStatus,
      hasBody,
    },
  };
}

function kindOf(format: StreamFormat, header: Header | null): string {
  if (!format.isSkippable) return `${format.name} ${format.noun}`;
  return isSkippable(format, header) ? `skippable ${format.noun}` : format.noun;
}

export async function memberDetail(
  { file, container, location }: Level,
  member: number,
  signal: AbortSignal,
): Promise<MemberDetail> {
  const { scan, stream } = file;
  const entry = container ? undefined : location?.node.entry;
  if (entry) await scan.finish({ signal });
  const facts = entry ? scan.members.get(1) : await file.facts(member, { signal });
  const header = await file.header(facts);
  const problems = scan.report.problems.filter((problem) => entry ?? problem.member === member);
  const format = streamFormat(stream.format);
  const { files, isPlainFile } = stream.decoding;
  if (files ?? isPlainFile) {
    const own = (await files?.[member - 1].describe()) ?? [{ label: 'Format', value: 'not compressed' }];
    const fields = [...own, { label: 'Size', value: counted(facts.size, 'byte') }];
    return { ...toRow(format, facts, header), title: 'File', isEntry: false, problems, fields };
  }
  const title = leading(`${stream.format} ${format?.noun ?? 'entry'}`);
  const row = { ...toRow(format, facts, header), title, isEntry: !format, problems };
  if (!entry) {
    const fields = format ? describeMember(format, facts, header) : [];
    const record = await recordOf(file, member, { signal });
    return record
      ? { ...row, ...recordPart(record), fields: [...describeRecord(record), ...fields] }
      : { ...row, fields };
  }
  return {
    ...row,
    name: entry.path.slice(-maxNameLength),
    status: problems.at(0)?.kind ?? 'ok',
    fields: describeEntry(entry),
  };
}

export async function listMembers(
  file: MemberFile,
  { start, count, filter }: { start: number; count: number; filter?: string },
  signal: AbortSignal,
): Promise<{ rows: MemberRow[]; total: number }> {
  const { members } = file.scan;
  const wanted = filter?.trim().toLowerCase();
  const numbers = wanted ? await findMembers(file, wanted, signal) : undefined;
  const total = numbers?.length ?? members.count;

  const format = streamFormat(file.stream.format);
  const rows: MemberRow[] = [];
  for (let index = Math.max(0, start); index < Math.min(total, start + count); index++) {
    signal.throwIfAborted();
    const facts = members.get(numbers?.[index] ?? index + 1);
    rows.push(toRow(format, facts, await file.header(facts)));
  }
  const records = await readRecords(
    file,
    rows.map(({ number }) => number),
    recordPart,
    { signal },
  );
  return { rows: rows.map((row) => ({ ...row, ...records.get(row.number) })), total };
}

/** Finds the members that match a filter. It resumes where it last stopped, since a scan adds members. */
async function findMembers(file: MemberFile, filter: string, signal: AbortSignal): Promise<number[]> {
  let matches = lastMatches.get(file);
  if (matches?.filter !== filter) lastMatches.set(file, (matches = { filter, numbers: [], checked: 0 }));

  const { members } = file.scan;
  const words = filter.split(/\s+/);
  for (const known = members.count; matches.checked < known;) {
    const first = matches.checked + 1;
    const last = Math.min(known, matches.checked + membersPerTurn);
    const records = await recordTexts(file, first, last, signal);
    for (let number = first; number <= last; number++) {
      signal.throwIfAborted();
      const facts = members.get(number);
      const header = await file.header(facts);
      // Another request with the same filter may have got there first.
      if (number <= matches.checked) continue;
      matches.checked = number;
      const texts = [header?.name, header?.comment, facts.status];
      const record = records.at(number - first);
      if (
        String(number) === filter ||
        texts.some((text) => text?.toLowerCase().includes(filter)) ||
        (record && words.every((word) => record.includes(word)))
      )
        matches.numbers.push(number);
    }
    await nextTurn();
  }
  return matches.numbers;
}
