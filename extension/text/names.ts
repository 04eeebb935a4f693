/** What the editor makes of file names. The suffixes are those of the manifest, which a test holds to the registry. */
import { compressionSuffixes, contributes } from '../../package.json';
import type { BodyFacts } from '../../worker/protocol';

const longestName = 120;

/** Whether a click on a file of this name opens our editor. */
export function hasOurSuffix(name: string): boolean {
  return editorsFor(name).some(({ priority }) => priority === 'default');
}

/** Also true for the zips by other names, which our editor is only offered for. */
export function isContainerName(name: string): boolean {
  return editorsFor(name).length > 0;
}

function editorsFor(name: string): typeof contributes.customEditors {
  return contributes.customEditors.filter(({ selector }) =>
    selector.some(({ filenamePattern }) =>
      name.toLowerCase().endsWith(filenamePattern.slice(1).toLowerCase()),
    ),
  );
}

function lastSuffix(name: string): string {
  return /\.\w+$/.exec(name)?.[0] ?? '';
}

/** What stands for the last suffix in the name of the content. Undefined unless it is that of a compression. */
function contentSuffix(name: string): string | undefined {
  const suffixes: Partial<Record<string, string>> = compressionSuffixes;
  // Only the suffix of Unix compress is a capital.
  return suffixes[lastSuffix(name)] ?? suffixes[lastSuffix(name).toLowerCase()];
}

/** Removes every suffix of a compression. `.tgz` stands for `.tar.gz`. */
export function withoutCompressionSuffix(name: string): string {
  let rest = name;
  for (let next; (next = contentSuffix(rest)) !== undefined;)
    rest = rest.slice(0, -lastSuffix(rest).length) + next;
  return rest;
}

/** `app.log.gz` becomes `app.recovered.log.gz`, which keeps the extensions that say what it is. */
export function withInfix(name: string, infix: string): string {
  const suffix = contentSuffix(name) === undefined ? '' : lastSuffix(name);
  const inner = /(?<=.)\.[a-z]\w*$/i.exec(name.slice(0, name.length - suffix.length))?.[0] ?? '';
  return `${name.slice(0, name.length - suffix.length - inner.length)}.${infix}${inner}${suffix || '.gz'}`;
}

/** Whether a name is that of a log, rotated or not: `app.log`, `app.log.2`, `access_log-20260301`. */
export function isLogName(name: string): boolean {
  return /[._-]log(?:[._-]\d[\d._T-]*)?(?: \(.*\))?(?:\.\d+)?$/i.test(withoutCompressionSuffix(name));
}

/** What VS Code has a preview of its own for. */
export function isMedia(name: string): boolean {
  return /\.(png|jpe?g|jpe|gif|bmp|ico|webp|avif|mp3|wav|og[ga]|mp4|webm)$/i.test(name);
}

/**
 * What to call the document of one member. VS Code picks the language from it. It is one path segment, and
 * has no suffix of a compression, which would send the document back to our editor.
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

/** What to call the body of a WARC response. The name of one that is not whole says so. */
export function bodyDocumentName({ stem, extension, isImage, faults }: BodyFacts): string {
  const name = `${safeSegment(stem) ?? 'body'}${faults.length > 0 ? ' (incomplete)' : ''}.${extension}`;
  // A name must not send the document to our editor, or to a preview that its bytes do not fit.
  return hasOurSuffix(name) || (isMedia(name) && !isImage) ? `${name}.bin` : name;
}

/** Whether a name is that of a file which holds one JSON value, compressed or not. */
export function isJsonName(name: string): boolean {
  return /\.(json|geojson|har|map)$/i.test(withoutCompressionSuffix(name));
}

/** Makes a name that VS Code takes for JSON. */
export function asJsonName(name: string): string {
  return `${name.replace(/\.(json|jsonl|ndjson)$/i, '')}.json`;
}

function safeSegment(path: string): string | undefined {
  const last = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  // The end is kept, since that is where the extension is.
  const tail = Array.from(last.slice(-2 * longestName))
    .slice(-longestName)
    .join('');
  const name = withoutCompressionSuffix(tail.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, '_').trim());
  return /^[.\s]*$/.test(name) ? undefined : name;
}
