import { GzlensError, type Report, verify, type VerifyOptions } from '../src';
import { counted, grouped } from '../src/base/display';
import { formatKind } from '../src/formats/abilities';
import { isContainerFormat } from '../src/formats/lookup';
import { oncePerWhole } from '../src/open/parts/open-whole';
import { isPacked } from '../src/operations/read/is-packed';
import { filesBelow, isFolder } from '../src/platform/files/files-below';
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
  const onError = (error: unknown): void => {
    complain((error as Error).message);
    counts[exitStatus.error]++;
  };
  for (const path of recursive && given.length === 0 ? ['.'] : orStandardInput(given)) {
    if (!recursive || !isFolder(path)) {
      counts[await verifyFile(path, options, json)]++;
      continue;
    }
    for (const file of await oncePerWhole([...filesBelow(path, { onError })]))
      counts[(await isPacked(file, options)) ? await verifyFile(file, options, json) : 'skipped']++;
  }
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

async function verifyFile(file: string, options: VerifyOptions, json = false): Promise<ExitStatus> {
  const name = nameOf(file);
  try {
    const report = await verify(inputOf(file), { mayBlock: true, onProgress: progressOf(name), ...options });
    complainOfReport(file, report);
    for (const { message } of report.innerProblems ?? []) complain(`${name}: note: ${message}`);
    await print(`${json ? toJson({ file, ...reportJson(report) }) : `${name}: ${verdict(report)}`}\n`);
    return statusOf(report);
  } catch (error) {
    if (!(error instanceof GzlensError)) throw error;
    complain(error.code === 'too-large' ? `${name}: ${error.message}` : error.message);
    if (json) await print(`${toJson({ file, ...unreadableJson(error.message) })}\n`);
    return exitStatus.error;
  }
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
