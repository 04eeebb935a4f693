/**
 * Reads the `source` of a `gzlens:` URI whose query lacks some percent escapes. VS Code undoes one level of them each
 * time that it writes a folder's URI into a workspace file, as on Add Folder and again on Save Workspace As. So the
 * source `file:///a%23b.zip`, which `URLSearchParams` writes as `file%3A%2F%2F%2Fa%2523b.zip`, comes back as
 * `file:///a%23b.zip` and then as `file:///a#b.zip`. A bare colon after the scheme gives both away.
 */

/**
 * The source with no escape left, if it reads back from that and holds nothing that a query or a URI gives a meaning.
 * `archive` is the segments of the URI's path that name the archive.
 */
export function plainSource(source: string, archive: string[]): string | undefined {
  const origin = /^[^:]*:(\/\/[^/]*)?/.exec(source)?.[0];
  const plain = `${origin}/${archive.join('/')}`;
  const readBack = sourceInPlain(`source=${plain}&depth=${archive.length}`, archive);
  return readBack?.source === source && !/[%&+#?]/.test(plain) ? plain : undefined;
}

/** Reads a query in the Explorer's form whose source has no escape left. Its path then spells the URI's own. */
export function sourceInPlain(
  query: string,
  segments: string[],
): { source: string; depth: number } | undefined {
  const parts = /^source=([a-z][\w+.-]*:(?:\/\/[^/]*)?)\/(.*)&depth=(\d+)$/is.exec(query);
  if (!parts) return undefined;
  const [, origin, path, depth] = parts;
  const archive = segments.slice(0, Number(depth));
  if (path !== archive.join('/')) return undefined;
  return { source: `${origin}/${archive.map(escapeSegment).join('/')}`, depth: Number(depth) };
}

/**
 * Reads a source that has lost one level of escapes, and so stands in the query just as `Uri.toString` gave it. The
 * URI's path has lost a level too, so each `%2F` in the archive's name has become a slash, which can add a segment.
 */
export function decodedOnce(query: string): { source: string; addedSegments: number } | undefined {
  const parts = /(?:^|&)source=([a-z][\w+.-]*:)([^&]*)/i.exec(query);
  if (!parts) return undefined;
  const [, scheme, rest] = parts;
  const [path] = rest.split(/[?#]/);
  const count = (separator: RegExp): number => path.split(separator).filter(Boolean).length;
  const addedSegments = count(/\/|%252F/i) - count(/\//);
  return { source: scheme + rest.replaceAll('+', ' '), addedSegments };
}

/** Escapes all but the unreserved characters of RFC 3986, as `Uri.toString` does. */
function escapeSegment(segment: string): string {
  return segment.replace(/[^\w.~-]+/g, (text) =>
    Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}
