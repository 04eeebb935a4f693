const gzipSuffix = /\.(gz|gzip|tgz|bgz)$/i;
const longestName = 120;

/** Whether a click on a file of this name opens our editor. The same suffixes are in package.json. */
export function hasGzipSuffix(name: string): boolean {
  return gzipSuffix.test(name);
}

/** Removes every gzip suffix. `.tgz` stands for `.tar.gz`. */
export function withoutGzipSuffix(name: string): string {
  let rest = name;
  while (hasGzipSuffix(rest)) rest = rest.replace(/\.tgz$/i, '.tar').replace(gzipSuffix, '');
  return rest;
}

/** `app.log.gz` becomes `app.recovered.log.gz`, which keeps the extensions that say what it is. */
export function withInfix(name: string, infix: string): string {
  const suffix = gzipSuffix.exec(name)?.[0] ?? '';
  const inner = /(?<=.)\.[a-z]\w*$/i.exec(name.slice(0, name.length - suffix.length))?.[0] ?? '';
  return `${name.slice(0, name.length - suffix.length - inner.length)}.${infix}${inner}${suffix || '.gz'}`;
}

/**
 * What to call the document of one member. VS Code picks the language from it. It is one path segment, and
 * has no gzip suffix, which would send the document back to our editor.
 */
export function memberDocumentName(fileName: string, storedName: string | null): string {
  return safeSegment(storedName ?? '') ?? safeSegment(fileName) ?? 'content';
}

/** Several members are named after their file, with the first one's extension if the file offers none. */
export function joinedDocumentName(fileName: string, firstStoredName: string | null): string {
  const name = memberDocumentName(fileName, null);
  if (name.includes('.')) return name;
  return name + (/\.\w+$/.exec(safeSegment(firstStoredName ?? '') ?? '')?.[0] ?? '');
}

function safeSegment(path: string): string | undefined {
  const last = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  // The end is kept, since that is where the extension is.
  const tail = Array.from(last.slice(-2 * longestName))
    .slice(-longestName)
    .join('');
  const name = withoutGzipSuffix(tail.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, '_').trim());
  return /^[.\s]*$/.test(name) ? undefined : name;
}
