/**
 * The form of a `gzlens:` URI. VS Code stores these with open tabs and other tools may build them, so the form
 * can gain keys and can never change:
 *
 *     gzlens:/logs/app.log.gz/member 2/app.log?source=file%3A%2F%2F%2Flogs%2Fapp.log.gz&member=2
 *
 * The query alone says what to read. The path is for people, and its last segment picks the language.
 *
 * An entry of an archive has a second form, for the Explorer, which makes a child's URI by adding to the path. `depth`
 * says how many segments name the archive, and the rest are the entry:
 *
 *     gzlens:/downloads/a.zip/src/main.c?source=file:///downloads/a.zip&depth=2
 *
 * VS Code stores a workspace folder as `toString(true)` and parses that again, which undoes one level of percent
 * escapes in the path and the query. An archive's root in the second form therefore holds no percent escape, so that it
 * comes back as the same URI. A value that would need one goes under `source64` or `entry64`, in base64url.
 */
import { allRows, type ContentRef, isFilter, maxLayers } from '../../worker/protocol';
import { describeFilters } from '../text/filters';
import { formatNumber } from '../text/quantities';
import { decodedOnce, plainSource, sourceInPlain } from './stored-source';

export const scheme = 'gzlens';

/** The rows that start within some bytes of the joined content, and pass its filters. */
export type Excerpt = NonNullable<ContentRef['excerpt']>;

export interface Address {
  /** The URI of the compressed file, as a string. */
  source: string;
  /** Absent for all members joined. */
  member?: number;
  /** Never together with `member`. */
  excerpt?: Excerpt;
  /** A path in the archive's tree. An empty one is its root. */
  entry?: string;
  /** How many times to open the content as a file: the content of the entry, if there is one. */
  layers: number;
  /** Whether `member` is a WARC record, of which only the decoded body is shown. */
  body?: boolean;
  /** Whether the content is JSON that is shown laid out on lines. */
  formatted?: boolean;
  /** Whether a source that is not compressed is read as its own content. */
  plain?: boolean;
}

/** The components of the URI, for `Uri.from`. `sourceLabel` is the source's path as people should see it. */
export function encodeAddress(
  { source, entry, member, excerpt, layers, body, formatted, plain }: Address,
  sourceLabel: string,
  name: string,
): { scheme: string; path: string; query: string } {
  const segments = segmentsOf(sourceLabel);
  const query = new URLSearchParams({ source, ...(plain && { plain: '1' }) });
  if (entry !== undefined) {
    segments.push(...segmentsOf(entry));
    if (/[%&+]/.test(entry)) query.set('entry64', toBase64(entry));
    else query.set('entry', entry);
  }
  if (layers > 0) {
    if (layers > 1 || entry === undefined)
      segments.push(`layer ${entry === undefined ? layers + 1 : layers}`);
    query.set('layers', String(layers));
  }
  if (excerpt) {
    const { offset, length, encoding, filters } = excerpt;
    const isAll = offset === allRows.offset && length === allRows.length;
    if (!isAll)
      segments.push(`bytes ${formatNumber(offset)} to ${formatNumber(offset + Math.max(length - 1, 0))}`);
    if (!isAll || !filters) {
      query.set('offset', String(offset));
      query.set('length', String(length));
    }
    if (filters) {
      // A look-alike stands in for each slash, which would start another segment.
      segments.push(
        describeFilters(filters)
          .replaceAll('/', '\u2215')
          .replaceAll('\\', '\u29f5')
          .replace(/\p{Cs}/gu, '\ufffd'),
      );
      query.set('filters64', toBase64(JSON.stringify(filters)));
    }
    if (encoding !== undefined) query.set('encoding', encoding);
  } else if (member !== undefined) {
    segments.push(`member ${member}`);
    query.set('member', String(member));
    if (body) {
      segments.push('body');
      query.set('body', '1');
    }
  }
  if (formatted) {
    segments.push('formatted');
    // The value `1` has always been ignored for an excerpt, and stays so.
    query.set('formatted', excerpt ? 'excerpt' : '1');
  }
  return { scheme, path: `/${[...segments, name].join('/')}`, query: query.toString() };
}

/** An entry's own bytes, or a folder. `sourcePath` is the path of the source's URI. */
export function encodeEntryAddress(
  source: string,
  sourcePath: string,
  entry: string,
): { scheme: string; path: string; query: string } {
  // VS Code would lower a drive letter and undo an escape, so a look-alike stands in for the percent sign.
  const segments = segmentsOf(sourcePath).map((segment, index) =>
    (index === 0 ? segment.replace(/^[A-Z]:/, (drive) => drive.toLowerCase()) : segment).replace(
      /%(?=[\da-z]{2})/gi,
      '\uff05',
    ),
  );
  const plain = plainSource(source, segments);
  const query = `${plain === undefined ? `source64=${toBase64(source)}` : `source=${plain}`}&depth=${segments.length}`;
  return { scheme, path: `/${[...segments, ...(entry ? [entry] : [])].join('/')}`, query };
}

/** The path of another entry of the archive that a URI in the Explorer's form is in. `own` is that URI's entry. */
export function pathOfSibling(path: string, own: string, entry: string): string {
  const segments = path.split('/').filter(Boolean);
  const root = segments.slice(0, segments.length - own.split('/').filter(Boolean).length);
  return `/${[...root, ...(entry ? [entry] : [])].join('/')}`;
}

function toBase64(text: string): string {
  return Buffer.from(text).toString('base64url');
}

function valueOf(values: URLSearchParams, key: 'source' | 'entry' | 'filters'): string | null {
  const encoded = values.get(`${key}64`);
  return encoded === null ? values.get(key) : Buffer.from(encoded, 'base64url').toString();
}

function segmentsOf(label: string): string[] {
  return label.split(/[\\/]/).filter((segment) => !/^\.{0,2}$/.test(segment));
}

/** Reads `Uri.query` and `Uri.path`. Unknown keys are ignored; a bad value gives undefined. */
export function decodeAddress(query: string, path = ''): Address | undefined {
  const segments = path.split('/').filter(Boolean);
  const inFolder = (source: string, depth: number): Address | undefined =>
    depth > segments.length ? undefined : { source, layers: 0, entry: segments.slice(depth).join('/') };
  const plain = sourceInPlain(query, segments);
  if (plain) return inFolder(plain.source, plain.depth);

  const values = new URLSearchParams(query);
  const stored = decodedOnce(query);
  const address = decodeContent(stored?.source ?? valueOf(values, 'source'), values);
  const [entry, depth] = [valueOf(values, 'entry'), values.get('depth')];
  if (!address || depth === null) return address && entry !== null ? { ...address, entry } : address;
  return /^\d+$/.test(depth)
    ? inFolder(address.source, Number(depth) + (stored?.addedSegments ?? 0))
    : undefined;
}

function decodeContent(source: string | null, values: URLSearchParams): Address | undefined {
  const member = values.get('member');
  const layers = values.get('layers') ?? '0';
  if (source === null || !/^[a-z][\w+.-]*:/i.test(source)) return undefined;
  if (!/^\d+$/.test(layers) || Number(layers) > maxLayers) return undefined;
  const whole = { source, layers: Number(layers), ...(values.get('plain') === '1' && { plain: true }) };
  if (['offset', 'length', 'filters64'].some((key) => values.has(key))) {
    const excerpt = member === null ? decodeExcerpt(values) : undefined;
    return (
      excerpt && { ...whole, excerpt, ...(values.get('formatted') === 'excerpt' && { formatted: true }) }
    );
  }
  const content = { ...whole, ...(values.get('formatted') === '1' && { formatted: true }) };
  if (member === null) return content;
  if (!/^[1-9]\d{0,14}$/.test(member)) return undefined;
  return { ...content, member: Number(member), ...(values.get('body') === '1' && { body: true }) };
}

function decodeExcerpt(values: URLSearchParams): Excerpt | undefined {
  const isAll = !values.has('offset') && !values.has('length');
  const [offset, length] = (['offset', 'length'] as const).map((key) => {
    const digits = values.get(key) ?? '';
    return isAll ? allRows[key] : /^\d+$/.test(digits) ? Number(digits) : NaN;
  });
  const encoding = values.get('encoding');
  const filters = values.has('filters64') ? decodeFilters(valueOf(values, 'filters') ?? '') : undefined;
  if (!Number.isSafeInteger(offset) || !Number.isSafeInteger(length) || filters === null) return undefined;
  if (encoding !== null && !/^[\w-]{1,40}$/.test(encoding)) return undefined;
  return { offset, length, ...(encoding !== null && { encoding }), ...(filters && { filters }) };
}

/** Null unless each filter is understood, since leaving one out would show lines that the URI says are hidden. */
function decodeFilters(json: string): Excerpt['filters'] | null {
  try {
    const filters: unknown = JSON.parse(json);
    return Array.isArray(filters) && filters.length > 0 && filters.every(isFilter) ? filters : null;
  } catch {
    return null;
  }
}
