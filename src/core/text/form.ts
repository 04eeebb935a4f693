/** What kind of text some content is. */
export interface TextForm {
  /** The encoding at its start, by a name that iconv-lite and VS Code both know: `utf8`, `utf16le` and so on. */
  encoding: string;
  /** The length of the byte-order mark. */
  bomSize: number;
  /** A lone CR ends lines only where there is no LF. With `\n`, a CR before it is part of the line end. */
  lineEnd: '\n' | '\r';
  binary: boolean;
  /** Whether the encoding holds throughout, because the user chose it or because the content is binary or a WARC. */
  fixed: boolean;
}
