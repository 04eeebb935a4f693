import type { Report, VerifyOptions } from '../src';
import { counted, grouped } from '../src/base/display';
import { formatKind } from '../src/formats/abilities';
import { isContainerFormat } from '../src/formats/lookup';
import { type Outcome, verifyEach } from '../src/operations/read/verify-each';
import { orStandardInput } from './each-file';
import { reportJson, toJson, unreadableJson } from './json';
import {
  complain,
  complainOfReport,
  type ExitStatus,
  exitStatus,
  inputOf,
  nameOf,
  print,
  progressOf,
  statusOf,
} from './terminal';

interface Flags extends VerifyOptions {
  json?: boolean;
  recursive?: boolean;
}

export async function verifyFiles(
  given: string[],
  { json, recursive, ...options }: Flags,
): Promise<ExitStatus> {
  const counts = { [exitStatus.fine]: 0, [exitStatus.warning]: 0, [exitStatus.error]: 0, skipped: 0 };
  const paths = recursive && given.length === 0 ? ['.'] : orStandardInput(given);
  const outcomes = verifyEach(paths, {
    ...options,
    recursive,
    mayBlock: true,
    inputOf,
    progressOf: (path) => progressOf(nameOf(path)),
  });
  for await (const outcome of outcomes)
    counts[outcome.type === 'skipped' ? 'skipped' : await show(outcome, json)]++;
  const [fine, warned, failed] = [
    counts[exitStatus.fine],
    counts[exitStatus.warning],
    counts[exitStatus.error],
  ];
  if (recursive) {
    const others = counts.skipped > 0 ? `; skipped ${counted(counts.skipped, 'file')} not compressed` : '';
    complain(
      `checked ${counted(fine + warned + failed, 'file')}: ${grouped(fine)} OK, ${grouped(warned)} with warnings, ${grouped(failed)} failed${others}`,
    );
  }
  return failed > 0 ? exitStatus.error : warned > 0 ? exitStatus.warning : exitStatus.fine;
}

async function show(outcome: Exclude<Outcome, { type: 'skipped' }>, json = false): Promise<ExitStatus> {
  if (outcome.type === 'unlisted') {
    complain(outcome.error.message);
    return exitStatus.error;
  }
  const { path: file } = outcome;
  const name = nameOf(file);
  if (outcome.type === 'unreadable') {
    const { code, message } = outcome.error;
    complain(code === 'too-large' ? `${name}: ${message}` : message);
    if (json) await print(`${toJson({ file, ...unreadableJson(message) })}\n`);
    return exitStatus.error;
  }
  const { report } = outcome;
  complainOfReport(file, report);
  for (const { message } of report.innerProblems ?? []) complain(`${name}: note: ${message}`);
  await print(`${json ? toJson({ file, ...reportJson(report) }) : `${name}: ${verdict(report)}`}\n`);
  return statusOf(report);
}

/** Sums up a report in one line, such as "OK, 2 members, 14 bytes". */
export function verdict(report: Report): string {
  const { format, errorCount, warningCount, uncheckedCount, memberCount, layerCount, innerProblems } = report;
  if (!isContainerFormat(format)) return 'FAILED, unknown format';
  const outcome = errorCount > 0 ? `FAILED, ${counted(errorCount, 'error')}` : 'OK';
  const parts = [
    outcome,
    warningCount > 0 && counted(warningCount, 'warning'),
    totals(report),
    layerCount !== undefined && counted(layerCount, 'layer'),
    uncheckedCount > 0 &&
      (uncheckedCount < memberCount ? `no checksum in ${counted(uncheckedCount, 'member')}` : 'no checksum'),
    innerProblems?.some(({ severity }) => severity === 'error') &&
      `${errorCount > 0 ? 'and' : 'but'} the tar inside is damaged (see --deep)`,
  ];
  return parts.filter(Boolean).join(', ');
}

export function totals({ format, memberCount, entryCount, size, padding }: Report): string {
  const parts = [
    entryCount !== undefined && counted(entryCount, 'entry'),
    formatKind(format) === 'stream' && counted(memberCount, 'member'),
    counted(size, 'byte'),
    padding > 0 && `then ${counted(padding, 'byte')} of zero padding`,
  ];
  return parts.filter(Boolean).join(', ');
}
