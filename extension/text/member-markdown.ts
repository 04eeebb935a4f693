import type { MemberDetail } from '../../worker/protocol';
import { codeSpan, shorten } from './inert';
import { formatNumber, formatSize } from './quantities';
import { statusLabels } from './status';

const longestValue = 300;
const mostFields = 24;
const longestNameInLine = 30;

/** A member's header for a hover. Lines, not a table: a `|` ends a cell even inside a code span. */
export function memberMarkdown(detail: MemberDetail): string {
  const { fields, problems } = detail;
  const lines = fields
    .slice(0, mostFields)
    .map(({ label, value }) => `${plainLabel(label)}: ${codeSpan(shorten(value, longestValue))}`);
  if (fields.length > mostFields)
    lines.push(`${formatNumber(fields.length - mostFields)} more in the overview`);
  const faults = problems.map(
    ({ severity, message }) =>
      `**${severity === 'error' ? 'Error' : 'Warning'}:** ${codeSpan(shorten(message, longestValue))}`,
  );
  return [`**${titleOf(detail)}**`, lines.join('  \n'), ...faults].join('\n\n');
}

/** The same in one short line, which hides little of the text. */
export function memberLine(detail: MemberDetail): string {
  const { name, size, status } = detail;
  return [
    `**${titleOf(detail)}**`,
    ...(name ? [codeSpan(shorten(name, longestNameInLine))] : []),
    status === 'ok' ? formatSize(size) : statusLabels[status],
  ].join(' · ');
}

function titleOf({ title, isEntry, number }: MemberDetail): string {
  return isEntry ? title : `${title} ${formatNumber(number)}`;
}

/** The label of an extra subfield can hold its stored id. */
function plainLabel(label: string): string {
  return /^[A-Za-z0-9 ()-]+$/.test(label) ? label : codeSpan(label);
}
