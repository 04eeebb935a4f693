/** Parses the syntax that WARC took from HTTP: a first line, named fields, and an empty line. */

export interface Head {
  firstLine: string;
  /** The names are in lower case, since case does not count. Repeated fields are joined with commas. */
  fields: Map<string, string>;
  /** Where the bytes after the empty line start. It is undefined if the bytes end before that line. */
  end: number | undefined;
}

/** A line may end in a bare LF, as some servers write it. A line that is cut is left out. */
export function parseHead(bytes: Buffer, start: number): Head {
  let [at, end]: [number, number?] = [start];
  for (let lineFeed; end === undefined && (lineFeed = bytes.indexOf(0x0a, at)) >= 0; at = lineFeed + 1) {
    if (lineFeed === at || (lineFeed === at + 1 && bytes[at] === 0x0d)) end = lineFeed + 1;
  }
  const [firstLine, ...lines] = bytes.toString('utf8', start, at).split('\n');
  const fields = new Map<string, string>();
  let name: string | undefined;
  for (const line of lines) {
    // A line that starts with white space continues the field above it.
    const isFolded = line.startsWith(' ') || line.startsWith('\t');
    const colon = isFolded ? -1 : line.indexOf(':');
    if (!isFolded) name = colon > 0 ? line.slice(0, colon).trimEnd().toLowerCase() : undefined;
    if (name === undefined) continue;
    const [earlier, value] = [fields.get(name), line.slice(colon + 1).trim()];
    fields.set(name, earlier ? `${earlier}${isFolded ? ' ' : ', '}${value}` : value);
  }
  return { firstLine: firstLine.trimEnd(), fields, end };
}

/** The value of `Content-Length`, if it is a number. */
export function contentLength({ fields }: Head): number | undefined {
  const digits = fields.get('content-length') ?? '';
  return /^\d{1,15}$/.test(digits) ? Number(digits) : undefined;
}
