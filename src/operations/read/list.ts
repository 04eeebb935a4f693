import type { EntryFacts } from '../../base/entry';
import { isArchiveFormat, isMemberFormat } from '../../base/format';
import type { Header } from '../../base/header';
import type { TaskOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import { saveEntryTable } from '../../core/archive/entry-table';
import { addProblem, emptyReport, maxListedProblems, type Report } from '../../core/decode/report';
import type { MemberFacts } from '../../core/decode/step';
import { decodeRange } from '../../core/read/decode-range';
import { inspect, type Inspector } from '../../core/read/inspect';
import type { MemberStream } from '../../core/read/member-stream';
import { TarScanner } from '../../formats/tar/scanner';
import type { Container } from '../../open/container';
import { openChunks, peekInnermost, unwrap } from '../../open/layers';
import type { FileSource } from '../../platform/files/file-source';

export interface Lister {
  /** Called first, for an archive or a compressed tar. The list grows until the end. */
  entries(entries: readonly EntryFacts[]): void;
  member(facts: MemberFacts, header: Header | null): void;
  /** Called now and then. The listing waits for it. */
  pause(): Promise<void>;
}

/** One pass, which finds the members and, in a compressed tar, the entries. Damage to either is in the report. */
export async function listStream(
  stream: MemberStream,
  file: FileSource | undefined,
  options: TaskOptions,
  lister: Lister,
): Promise<Report> {
  const { format, layers } = await peekInnermost(stream, options);
  const inspector = memberLister(stream, lister);
  if (format !== 'tar') return inspect(stream, file, options, inspector);
  const { report, tar, problems } = await scanTar(stream, layers, file, options, inspector, lister);
  if (layers === 1) await saveEntryTable(file, stream.options, tar, report);
  for (const problem of problems) addProblem(report, problem);
  return { ...report, memberCount: layers > 0 ? report.memberCount : 0, entryCount: tar.entries.length };
}

/**
 * One pass over a tar that lies under some layers of compression.
 * @returns `report` is about the stream itself, and `problems` about the tar and the layers between.
 */
export async function scanTar(
  stream: MemberStream,
  layers: number,
  file: FileSource | undefined,
  options: TaskOptions,
  inspector?: Inspector,
  lister?: Pick<Lister, 'entries'>,
): Promise<{ report: Report; tar: TarScanner; problems: Problem[] }> {
  const { signal } = options;
  const tar = new TarScanner(stream.options.nameEncoding);
  lister?.entries(tar.entries);
  const problems: Problem[] = [];
  const onProblem = (problem: Problem): void => {
    if (problems.length < maxListedProblems) problems.push(problem);
  };
  const read = async (chunks: AsyncIterable<Uint8Array>): Promise<void> => {
    for await (const chunk of chunks) tar.take(chunk);
  };
  const readLayered = async (chunks: AsyncIterable<Uint8Array>): Promise<void> => {
    const second = await openChunks(chunks, stream.options, signal);
    const inner = await unwrap(second, layers - 2, { signal, onProblem }, 1);
    await read(decodeRange(inner.stream, {}, {}, inner.options)).finally(inner.close);
  };
  const report = await inspect(stream, file, options, {
    ...inspector,
    read: layers > 1 ? readLayered : read,
  });
  tar.end();
  return { report, tar, problems: [...problems, ...tar.problems] };
}

function memberLister({ format }: MemberStream, lister: Lister): Inspector {
  let header: Header | null = null;
  return {
    event(event) {
      if (event.type === 'member') header = event.header();
      else if (event.type === 'member-end' && isMemberFormat(format)) lister.member(event.facts, header);
    },
    pause: () => lister.pause(),
  };
}

/** A zip that was compressed is read from its end, so its entries are found after the members. */
async function listCompressedZip(
  container: Container,
  options: TaskOptions,
  lister: Lister,
): Promise<Report> {
  const { stream, onDisk } = container.file;
  const entries: EntryFacts[] = [];
  lister.entries(entries);
  const report = await inspect(stream, onDisk, options, memberLister(stream, lister));
  const archive = (await container.firstArchive(options))?.archive;
  for (const entry of archive?.entries ?? []) entries.push(entry);
  for (const problem of archive?.problems ?? []) addProblem(report, problem);
  return { ...report, entryCount: entries.length };
}

/** Of a zip or a plain tar only the listing is read, so the sizes are those that it states. */
export async function listFile(container: Container, options: TaskOptions, lister: Lister): Promise<Report> {
  const { stream, source, onDisk } = container.file;
  const archive = isArchiveFormat(stream.format) ? await container.archive() : undefined;
  if (!archive) {
    return (await peekInnermost(stream, options)).format === 'zip'
      ? listCompressedZip(container, options, lister)
      : listStream(stream, onDisk, options, lister);
  }
  const { entries, problems } = archive;
  lister.entries(entries);
  while (!archive.done) {
    const count = entries.length;
    await archive.until(() => entries.length >= count + 1000, options);
    await lister.pause();
  }
  const size = stream.zip ? entries.reduce((sum, entry) => sum + entry.size, 0) : source.size;
  const report = {
    ...emptyReport(stream.format),
    size,
    compressedSize: source.size,
    entryCount: entries.length,
  };
  for (const problem of problems) addProblem(report, problem);
  return report;
}
