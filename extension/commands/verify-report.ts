/** The words of Verify Checksums. */
import type { Problem, Report } from '../../worker/protocol';
import type { Severity } from '../notify';
import { visible } from '../text/inert';
import { formatCount, formatFaults, formatNumber, formatSize } from '../text/quantities';

/** One file's report, or the reason why it could not be read. */
export type Outcome = { name: string; report: Report } | { name: string; failure: string };

/** One file's part of the full report. */
export function reportLines(outcome: Outcome): string[] {
  const heading = `${headings[severityOf(outcome)].padEnd(8)} ${outcome.name}`;
  if ('failure' in outcome) return [`${heading}: ${outcome.failure}`].map(visible);

  const { report } = outcome;
  const unlisted = report.errorCount + report.warningCount - report.problems.length;
  const details = [
    ...report.problems.map(({ severity, kind, message }) => `${severity} (${kind}): ${message}`),
    ...(unlisted > 0 ? [`and ${formatCount(unlisted, 'more problem')}`] : []),
    ...(report.padding > 0
      ? [`note: ${formatCount(report.padding, 'byte')} of zero padding at the end`]
      : []),
  ];
  const facts = [(report.entryCount ?? report.memberCount) > 0 && contentsOf(report), formatFaults(report)]
    .filter(Boolean)
    .join(', ');
  return [`${heading}: ${facts}`, ...details.map((detail) => `         ${detail}`)].map(visible);
}

/** Says that all is well, or names the first fault. An error goes before any warning. */
export function verdict(outcomes: Outcome[]): { severity: Severity; message: string } {
  const faulty = outcomes.filter((outcome) => severityOf(outcome) !== 'info');
  const worst = faulty.find((outcome) => severityOf(outcome) === 'error') ?? faulty.at(0);
  if (!worst) {
    const message = allIsWell(outcomes);
    return { severity: 'info', message };
  }

  const share = `${formatNumber(faulty.length)} of ${formatNumber(outcomes.length)} files`;
  const lead = outcomes.length > 1 ? `${share} ${faulty.length === 1 ? 'has' : 'have'} problems. ` : '';
  return { severity: severityOf(worst), message: lead + firstFault(worst) };
}

function allIsWell(outcomes: Outcome[]): string {
  const [first] = outcomes;
  const isOne = outcomes.length === 1 && 'report' in first;
  const unchecked = outcomes.filter((outcome) => 'report' in outcome && outcome.report.uncheckedCount > 0);
  const all = `${formatNumber(outcomes.length)} files`;
  if (unchecked.length === 0)
    return isOne
      ? `${first.name} is intact: ${contentsOf(first.report)}, all checksums match.`
      : `All ${all} are intact: all checksums match.`;
  if (!isOne)
    return `The ${all} show no damage, but ${formatNumber(unchecked.length)} of them cannot be checked in full for want of checksums.`;
  const { uncheckedCount, memberCount } = first.report;
  const where = uncheckedCount < memberCount ? ` in ${formatCount(uncheckedCount, 'member')}` : '';
  return `${first.name} shows no damage: ${contentsOf(first.report)}. It stores no checksum of the content${where}.`;
}

const headings: Record<Severity, string> = { info: 'OK', warning: 'WARNING', error: 'FAILED' };

function severityOf(outcome: Outcome): Severity {
  if ('failure' in outcome || outcome.report.errorCount > 0) return 'error';
  return outcome.report.warningCount > 0 ? 'warning' : 'info';
}

function contentsOf({ memberCount, entryCount, size, layerCount = 1 }: Report): string {
  const parts =
    entryCount === undefined ? formatCount(memberCount, 'member') : formatCount(entryCount, 'entry');
  return `${parts}, ${formatSize(size)}${layerCount > 1 ? `, ${formatCount(layerCount, 'layer')}` : ''}`;
}

function firstFault(outcome: Outcome): string {
  if ('failure' in outcome) return outcome.failure;
  const { problems, errorCount, warningCount } = outcome.report;
  const first: Problem = problems.find(({ severity }) => severity === 'error') ?? problems[0];
  const others = errorCount + warningCount - 1;
  const rest = others > 0 ? ` The report has ${formatCount(others, 'more problem')}.` : '';
  return `${outcome.name}: ${first.message.replace(/\.?$/, '.')}${rest}`;
}
