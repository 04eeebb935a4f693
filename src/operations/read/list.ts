/** Lists the members of a file, or the entries of an archive, as they are found. */
import type { EntryFacts } from '../../base/entry';
import type { Header } from '../../base/header';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import { isWarc } from '../../content/warc/member-records';
import type { RecordFacts } from '../../content/warc/record';
import { RecordCollector } from '../../content/warc/record-collector';
import { saveEntryTable } from '../../core/archive/entry-table';
import { addProblem, emptyReport, type Report } from '../../core/decode/report';
import type { MemberFacts } from '../../core/decode/step';
import type { Checksum } from '../../core/format/definition';
import { checksumText, isSkippable } from '../../core/format/describe-member';
import { inspect, type Inspector } from '../../core/read/inspect';
import { MemberFile } from '../../core/read/member-file';
import { MemberStream } from '../../core/read/member-stream';
import { type Abilities, abilitiesOf } from '../../formats/abilities';
import { isIndexedFormat, sequentialFormat, streamFormat } from '../../formats/lookup';
import { Container } from '../../open/container';
import { peekInnermost } from '../../open/layers';
import { openOrRefuse } from '../../open/open-stream';
import { openWhole } from '../../open/parts/open-whole';
import { findEntry } from '../../open/stored-paths';
import type { StoredSource } from '../../platform/files/file-source';
import type { Input } from '../../platform/files/input';
import { scanEntries } from './scan-entries';

export interface ListOptions extends ReaderOptions, TaskOptions {
  /** Lists this entry, opened as a container, in place of the file itself. */
  entry?: string;
}

export interface ListedMember extends MemberFacts {
  header: Header | null;
  /** The member's checksum. `text` is null for a member that has none, and `ofBlocks` names that of its blocks. */
  sum: Checksum & { text: string | null; ofBlocks: string | undefined };
  /** It is undefined in a format that has no skippable members. */
  isSkippable: boolean | undefined;
  /** It is set for a member that is a WARC record. */
  warc: RecordFacts | undefined;
}

/** Receives what a listing finds. */
export interface Lister {
  /** Is called first, unless the file cannot be read. */
  start(file: { abilities: Abilities; comment: string | null }): void;
  /** Is called next if the file is an archive, compressed or not. The array grows until the listing ends. */
  entries(entries: readonly EntryFacts[]): void;
  member(member: ListedMember): void;
  /** Is called now and then. The listing waits for it, so that output can keep up. */
  pause(): Promise<void>;
}

/** Lists an input. Damage, or a format that cannot be read, is in the report and is not thrown. */
export async function list(input: Input, options: ListOptions, lister: Lister): Promise<Report> {
  const opened = await openWhole(input, options.signal);
  const start = ({ format, directory }: MemberStream): void =>
    lister.start({ abilities: abilitiesOf(format), comment: directory?.comment ?? null });
  let file: MemberFile | undefined;
  try {
    const stream = await openOrRefuse(opened.feed, options);
    if (!(stream instanceof MemberStream)) return stream;
    const { entry, signal } = options;
    const isWholePipe = !opened.source && entry === undefined;
    if (isWholePipe && !isIndexedFormat((await peekInnermost(stream, { signal })).format)) {
      start(stream);
      return await listInOnePass(stream, undefined, options, lister);
    }
    let container = new Container((file = await MemberFile.ofStream(stream, opened.source)));
    const found = entry === undefined ? undefined : await findEntry(container, entry, options, 'follow');
    if (found) container = await found.container.enter(found);
    start(container.file.stream);
    return await listFile(container, options, lister);
  } finally {
    await file?.close();
    await opened.close();
  }
}

/** Finds the members and, in a sequential archive, the entries. Damage to either is in the report. */
async function listInOnePass(
  stream: MemberStream,
  file: StoredSource | undefined,
  options: TaskOptions,
  lister: Lister,
): Promise<Report> {
  const { format, layers } = await peekInnermost(stream, options);
  const records = format === 'text' && (await isWarc(stream, options)) ? new RecordCollector() : undefined;
  const inspector = memberLister(stream, lister, records);
  const scanner = sequentialFormat(format)?.scanner(stream.options.nameEncoding);
  if (!scanner) return inspect(stream, file, options, inspector);
  lister.entries(scanner.entries);
  const { report, problems } = await scanEntries(stream, layers, scanner, file, options, inspector);
  if (layers === 1) await saveEntryTable(file, stream.options, scanner, report);
  for (const problem of problems) addProblem(report, problem);
  return { ...report, memberCount: layers > 0 ? report.memberCount : 0, entryCount: scanner.entries.length };
}

function memberLister(stream: MemberStream, lister: Lister, records?: RecordCollector): Inspector {
  const format = streamFormat(stream.format);
  let header: Header | null = null;
  return {
    wantsContent: records !== undefined,
    event(event) {
      records?.take(event);
      if (event.type === 'member') header = event.header();
      if (event.type !== 'member-end' || !format) return;
      const { name, key } = format.checksum;
      const ofBlocks = header ? format.checksum.ofBlocks?.(header) : undefined;
      const sum = { name, key, text: checksumText(format, event.facts, header), ofBlocks };
      const skippable = format.isSkippable && isSkippable(format, header);
      // The facts are copied by name, since adding keys to a spread object is slow.
      const { number, offset, compressedSize, contentOffset, size, checksum, trailer, status } = event.facts;
      const warc = records?.record(size);
      lister.member({
        number,
        offset,
        compressedSize,
        contentOffset,
        size,
        checksum,
        trailer,
        status,
        header,
        sum,
        isSkippable: skippable,
        warc,
      });
    },
    pause: () => lister.pause(),
  };
}

/** Lists a compressed indexed archive. It is read from its end, so its entries come after the members. */
async function listMembersThenEntries(
  container: Container,
  options: TaskOptions,
  lister: Lister,
): Promise<Report> {
  const { stream, stored } = container.file;
  const entries: EntryFacts[] = [];
  lister.entries(entries);
  const report = await inspect(stream, stored, options, memberLister(stream, lister));
  const archive = (await container.firstArchive(options))?.archive;
  for (const entry of archive?.entries ?? []) entries.push(entry);
  for (const problem of archive?.problems ?? []) addProblem(report, problem);
  return { ...report, entryCount: entries.length };
}

/** Lists a file that can seek. An uncompressed archive is not decoded, so its sizes are the stated ones. */
async function listFile(container: Container, options: TaskOptions, lister: Lister): Promise<Report> {
  const { stream, source, stored } = container.file;
  const archive = stream.hasMembers ? undefined : await container.archive();
  if (!archive) {
    return isIndexedFormat((await peekInnermost(stream, options)).format)
      ? listMembersThenEntries(container, options, lister)
      : listInOnePass(stream, stored, options, lister);
  }
  const { entries, problems } = archive;
  lister.entries(entries);
  while (!archive.done) {
    const count = entries.length;
    await archive.until(() => entries.length >= count + 1000, options);
    await lister.pause();
  }
  const size = stream.directory ? entries.reduce((sum, entry) => sum + entry.size, 0) : source.size;
  const report = {
    ...emptyReport(stream.format),
    size,
    compressedSize: source.size,
    entryCount: entries.length,
  };
  for (const problem of problems) addProblem(report, problem);
  return report;
}
