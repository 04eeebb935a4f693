import { type Field, shorten, toFields } from '../../core/format/fields';
import { contentTypeOf, type WarcRecord } from './record';

/** Words a record for the header pane and the hover. */
export function describeRecord(record: WarcRecord): Field[] {
  const { type, url, warc, http } = record;
  const codings = ['content-encoding', 'transfer-encoding'].flatMap((name) => http?.fields.get(name) ?? []);
  return toFields([
    ['WARC record', type],
    ['URL', url],
    ['HTTP status', http?.firstLine.replace(/^\S+ +/, '') ?? null],
    ['Content type', contentTypeOf(record) ?? null],
    ['Encoded as', codings.join(', ') || null],
    ['Redirects to', http?.fields.get('location') ?? null],
    ['Date', warc.fields.get('warc-date') ?? null],
    ['Truncated', warc.fields.get('warc-truncated') ?? null],
  ]).map(({ label, value }) => ({ label, value: shorten(value) }));
}
