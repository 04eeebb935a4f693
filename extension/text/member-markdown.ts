import type { MemberDetail } from '../../worker/protocol';
import { codeSpan, shorten } from './inert';
import { formatNumber } from './quantities';

const longestValue = 300;
const mostFields = 24;

/** A member's header for a hover. Lines, not a table: a `|` ends a cell even inside a code span. */
export function memberMarkdown({ number, fields, problems }: MemberDetail): string {
  const lines = fields
    .slice(0, mostFields)
    .map(({ label, value }) => `${plainLabel(label)}: ${codeSpan(shorten(value, longestValue))}`);
  if (fields.length > mostFields)
    lines.push(`${formatNumber(fields.length - mostFields)} more in the overview`);
  const faults = problems.map(
    ({ severity, message }) =>
      `**${severity === 'error' ? 'Error' : 'Warning'}:** ${codeSpan(shorten(message, longestValue))}`,
  );
  return [`**Gzip member ${formatNumber(number)}**`, lines.join('  \n'), ...faults].join('\n\n');
}

/** The label of an extra subfield can hold its stored id. */
function plainLabel(label: string): string {
  return /^[A-Za-z0-9 ()-]+$/.test(label) ? label : codeSpan(label);
}
