import { GzlensError, type Report, verify, type VerifyOptions } from '../src';
import { counted } from '../src/base/display';
import { formatKind } from '../src/formats/abilities';
import { isContainerFormat } from '../src/formats/lookup';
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
  worse,
} from './terminal';

export async function verifyFiles(
  files: string[],
  { json, ...options }: VerifyOptions & { json?: boolean },
): Promise<ExitStatus> {
  let status: ExitStatus = exitStatus.fine;
  for (const file of files) {
    try {
      const report = await verify(inputOf(file), {
        ...options,
        mayBlock: true,
        onProgress: progressOf(nameOf(file)),
      });
      complainOfReport(file, report);
      for (const { message } of report.innerProblems ?? []) complain(`${nameOf(file)}: note: ${message}`);
      await print(
        `${json ? toJson({ file, ...reportJson(report) }) : `${nameOf(file)}: ${verdict(report)}`}\n`,
      );
      status = worse(status, statusOf(report));
    } catch (error) {
      if (!(error instanceof GzlensError)) throw error;
      complain(error.code === 'too-large' ? `${nameOf(file)}: ${error.message}` : error.message);
      if (json) await print(`${toJson({ file, ...unreadableJson(error.message) })}\n`);
      status = exitStatus.error;
    }
  }
  return status;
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
