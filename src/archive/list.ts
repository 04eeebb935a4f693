import { isMemberFormat } from '../format';
import type { FileSource } from '../io/file-source';
import { holdsTar } from '../members/decode-range';
import type { Header } from '../members/header';
import type { MemberStream } from '../members/member-stream';
import { addProblem, emptyReport, type Report } from '../members/report';
import type { MemberFacts } from '../members/step';
import { inspect } from '../members/verify';
import type { TaskOptions } from '../options';
import { saveEntryTable } from '../tar/entry-table';
import { TarScanner } from '../tar/scanner';
import type { Container } from './container';
import type { EntryFacts } from './entry';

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
  const tar = (await holdsTar(stream, options)) ? new TarScanner(stream.options.nameEncoding) : undefined;
  const hasMembers = isMemberFormat(stream.format);
  if (tar) lister.entries(tar.entries);
  let header: Header | null = null;
  const report = await inspect(stream, file, options, {
    wantsContent: tar !== undefined,
    event(event) {
      if (event.type === 'content') tar?.take(event.bytes);
      else if (event.type === 'member') header = event.header();
      else if (event.type === 'member-end' && hasMembers) lister.member(event.facts, header);
    },
    pause: () => lister.pause(),
  });
  if (!tar) return report;
  tar.end();
  if (hasMembers) await saveEntryTable(file, stream.options, tar, report);
  for (const problem of tar.problems) addProblem(report, problem);
  return { ...report, memberCount: hasMembers ? report.memberCount : 0, entryCount: tar.entries.length };
}

/** Of a zip or a plain tar only the listing is read, so the sizes are those that it states. */
export async function listFile(container: Container, options: TaskOptions, lister: Lister): Promise<Report> {
  const { stream, source, onDisk } = container.file;
  const archive = isMemberFormat(stream.format) ? undefined : await container.archive();
  if (!archive) return listStream(stream, onDisk, options, lister);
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
