import type { Format } from '../../base/format';
import type { Problem } from '../../base/problem';
import type { Event, MemberFacts } from './step';

/** A file may have a fault in each of ten million members; they are all counted, and this many are listed. */
export const maxListedProblems = 10_000;

/** What a whole pass over a file found. */
export interface Report {
  format: Format;
  /** The size of the joined content, counted while decoding. */
  size: number;
  compressedSize: number;
  /** 0 for a zip or a plain tar. */
  memberCount: number;
  /** For an archive whose entries were gone through. */
  entryCount?: number;
  /** The length of the run of zeros after the last member, which is no problem. */
  padding: number;
  /** Members that store no checksum of their content, as zstd may and raw deflate must; or a plain tar's entries. */
  uncheckedCount: number;
  errorCount: number;
  warningCount: number;
  /** In file order: the first 10,000, and always the first error. */
  problems: Problem[];
  /** From `verify` without `deep`: what is wrong with the tar inside the compression. These are not counted. */
  innerProblems?: Problem[];
  /** From `verify` with `deep`: the most containers that lie inside each other, the file itself included. */
  layerCount?: number;
}

export function emptyReport(format: Format): Report {
  return {
    format,
    size: 0,
    compressedSize: 0,
    memberCount: 0,
    padding: 0,
    uncheckedCount: 0,
    errorCount: 0,
    warningCount: 0,
    problems: [],
  };
}

export function addToReport(report: Report, event: Event): void {
  if (event.type === 'content') report.size += event.bytes.length;
  else if (event.type === 'tally') report.size += event.size;
  else if (event.type === 'member-end') addMember(report, event.facts);
  else if (event.type === 'padding') report.padding = event.length;
  else if (event.type === 'problem') addProblem(report, event.problem);
}

function addMember(report: Report, { trailer, status, size }: MemberFacts): void {
  report.memberCount++;
  if (!trailer && status === 'ok' && size > 0) report.uncheckedCount++;
}

export function addProblem(report: Report, problem: Problem): void {
  const isFirstError = problem.severity === 'error' && report.errorCount === 0;
  if (report.problems.length < maxListedProblems || isFirstError) report.problems.push(problem);
  if (problem.severity === 'error') report.errorCount++;
  else report.warningCount++;
}

/** The report of a pass over an archive with a directory, whose entries stood in for members. */
export function withDirectory(pass: Report, { entries }: { entries: readonly unknown[] }): Report {
  return { ...pass, memberCount: 0, entryCount: entries.length, uncheckedCount: 0 };
}

/** The report of a pass over a plain sequential archive, which sees neither checksums nor damage to the headers. */
export function withScannedEntries(
  pass: Report,
  { entries, problems }: { entries: readonly unknown[]; problems: readonly Problem[] },
): Report {
  const report = { ...pass, memberCount: 0, entryCount: entries.length, uncheckedCount: entries.length };
  for (const problem of problems) addProblem(report, problem);
  return report;
}
