/**
 * The form of a `gzlens:` URI. VS Code stores these with open tabs and other tools may build them, so the form
 * can gain keys and can never change:
 *
 *     gzlens:/logs/app.log.gz/member 2/app.log?source=file%3A%2F%2F%2Flogs%2Fapp.log.gz&member=2
 *
 * The query alone says what to read. The path is for people, and its last segment picks the language.
 */
import type { ContentRef } from '../../worker/protocol';
import { formatNumber } from '../text/quantities';

export const scheme = 'gzlens';

/** How many gzip layers may be removed from one file. */
export const layerLimit = 8;

/** The rows that start within some bytes of the joined content. */
export type Excerpt = NonNullable<ContentRef['excerpt']>;

export interface Address {
  /** The URI of the compressed file, as a string. */
  source: string;
  /** Absent for all members joined. */
  member?: number;
  /** Never together with `member`. */
  excerpt?: Excerpt;
  /** How many outer gzip layers to remove first. */
  layers: number;
}

/** The components of the URI, for `Uri.from`. `sourceLabel` is the source's path as people should see it. */
export function encodeAddress(
  { source, member, excerpt, layers }: Address,
  sourceLabel: string,
  name: string,
): { scheme: string; path: string; query: string } {
  const segments = sourceLabel.split(/[\\/]/).filter((segment) => !/^\.{0,2}$/.test(segment));
  const query = new URLSearchParams({ source });
  if (layers > 0) {
    segments.push(`layer ${layers + 1}`);
    query.set('layers', String(layers));
  }
  if (excerpt) {
    const { offset, length, encoding } = excerpt;
    segments.push(`bytes ${formatNumber(offset)} to ${formatNumber(offset + Math.max(length - 1, 0))}`);
    query.set('offset', String(offset));
    query.set('length', String(length));
    if (encoding !== undefined) query.set('encoding', encoding);
  } else if (member !== undefined) {
    segments.push(`member ${member}`);
    query.set('member', String(member));
  }
  return { scheme, path: `/${[...segments, name].join('/')}`, query: query.toString() };
}

/** Reads `Uri.query`. Unknown keys are ignored; a bad value gives undefined. */
export function decodeAddress(query: string): Address | undefined {
  const values = new URLSearchParams(query);
  const source = values.get('source');
  const member = values.get('member');
  const layers = values.get('layers') ?? '0';
  if (source === null || !/^[a-z][\w+.-]*:/i.test(source)) return undefined;
  if (!/^\d+$/.test(layers) || Number(layers) > layerLimit) return undefined;
  if (values.has('offset') || values.has('length')) {
    const excerpt = member === null ? decodeExcerpt(values) : undefined;
    return excerpt && { source, layers: Number(layers), excerpt };
  }
  if (member === null) return { source, layers: Number(layers) };
  return /^[1-9]\d{0,14}$/.test(member)
    ? { source, layers: Number(layers), member: Number(member) }
    : undefined;
}

function decodeExcerpt(values: URLSearchParams): Excerpt | undefined {
  const [offset, length] = ['offset', 'length'].map((key) => {
    const digits = values.get(key) ?? '';
    return /^\d+$/.test(digits) ? Number(digits) : NaN;
  });
  const encoding = values.get('encoding');
  if (!Number.isSafeInteger(offset) || !Number.isSafeInteger(length)) return undefined;
  if (encoding === null) return { offset, length };
  return /^[\w-]{1,40}$/.test(encoding) ? { offset, length, encoding } : undefined;
}
