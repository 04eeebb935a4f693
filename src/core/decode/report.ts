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
  /** It is 0 for an archive that has no compression around it, such as a zip or a plain tar. */
  memberCount: number;
  /** Set for an archive whose entries were read. */
  entryCount?: number;
  /** The length of the run of zeros after the last member, which is no problem. */
  padding: number;
  /** How many members, or entries of a plain archive such as tar, store no checksum of their content. */
  uncheckedCount: number;
  errorCount: number;
  warningCount: number;
  /** The first 10,000 problems in file order. The first error is always among them. */
  problems: Problem[];
  /** Set by `verify` without `deep`: the problems of the archive inside, which the counts leave out. */
  innerProblems?: Problem[];
  /** Set by `verify` with `deep`: how deep the containers are nested, counting the file itself. */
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

/** Corrects the report of a pass over an archive with a directory, which counted entries as members. */
export function withDirectory(pass: Report, { entries }: { entries: readonly unknown[] }): Report {
  return { ...pass, memberCount: 0, entryCount: entries.length, uncheckedCount: 0 };
}

/** Adds a plain sequential archive's entries and header problems, which the pass itself does not see. */
export function withScannedEntries(
  pass: Report,
  { entries, problems }: { entries: readonly unknown[]; problems: readonly Problem[] },
): Report {
  const report = { ...pass, memberCount: 0, entryCount: entries.length, uncheckedCount: entries.length };
  for (const problem of problems) addProblem(report, problem);
  return report;
}
