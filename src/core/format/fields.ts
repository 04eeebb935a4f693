/** Lines of facts, as a hover shows them. */
import { counted } from '../../base/display';

/** One line of a header or trailer. The value is stored text and may hold anything. */
export interface Field {
  label: string;
  value: string;
}

const maxTextLength = 2000;

/** A row without a value is left out. */
export type FieldRow = [label: string, value: string | null];

export function toFields(rows: FieldRow[]): Field[] {
  return rows.flatMap(([label, value]) => (value === null ? [] : [{ label, value }]));
}

/** A note in brackets that says whether a stored value matches the computed one. */
export function comparison(
  stored: number | undefined,
  computed: number,
  show: (value: number) => string,
): string {
  if (stored === undefined) return ' (not checked: no trailer)';
  return stored === computed ? ' (matches)' : ` (mismatch: stored ${show(stored)})`;
}

export function shorten(text: string): string {
  return text.length > maxTextLength
    ? `${text.slice(0, maxTextLength)}… (${counted(text.length, 'character')})`
    : text;
}
