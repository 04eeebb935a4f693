/** Reads what a WARC record (ISO 28500) says about itself, from its first bytes. */
import { contentLength, type Head, parseHead } from './head';

/** The heads of a record and of its HTTP response must end within this many bytes. */
export const maxHeadSize = 128 * 1024;

/** This many bytes tell whether a record starts. */
export const signatureSize = 8;

/** Two line ends follow a record. Some writers add a few more. */
const maxPaddingSize = 16;

/** The blocks of these records hold something that was fetched. A `revisit` only points to an earlier one. */
const typesWithBody = new Set(['response', 'resource', 'conversion']);

/** What a list shows of a record. All of its text is stored text, and may hold anything. */
export interface RecordFacts {
  /** Such as `request`, `response` or `warcinfo`. */
  type: string;
  url: string | null;
  httpStatus: number | null;
  hasBody: boolean;
}

export interface WarcRecord extends RecordFacts {
  warc: Head;
  /** The head of the HTTP response that the record holds, if it holds one. */
  http: Head | undefined;
  /** Where the body starts and ends, counted from the record's start. */
  bodyStart: number;
  bodyEnd: number;
}

export function startsRecord(bytes: Buffer): boolean {
  return /^WARC\/\d\.\d/.test(bytes.toString('latin1', 0, signatureSize));
}

/**
 * Returns undefined unless a member is one record, or the start of one. A file that was compressed as a whole has
 * all its records in one member, which the first of them would misname.
 */
export function parseRecord(start: Buffer, memberSize: number): WarcRecord | undefined {
  if (!startsRecord(start)) return undefined;
  const warc = parseHead(start, 0);
  const [type, blockSize] = [warc.fields.get('warc-type')?.toLowerCase(), contentLength(warc)];
  if (!type || blockSize === undefined || warc.end === undefined) return undefined;
  const bodyEnd = warc.end + blockSize;
  if (memberSize > bodyEnd + maxPaddingSize) return undefined;

  // The grammar of WARC 1.0 puts the URI in angle brackets, and wget follows it. WARC 1.1 dropped them.
  const url = warc.fields.get('warc-target-uri')?.replace(/^<(.*)>$/s, '$1') ?? null;
  const mayBeHttp = type === 'response' || type === 'revisit';
  const http = mayBeHttp ? finalResponse(start.subarray(0, bodyEnd), warc.end) : undefined;
  const bodyStart = http ? (http.end ?? bodyEnd) : warc.end;
  const hasBody = typesWithBody.has(type) && bodyStart < bodyEnd;
  return { type, url, httpStatus: http ? statusOf(http) : null, hasBody, warc, http, bodyStart, bodyEnd };
}

/** Passes over interim responses, such as "100 Continue". */
function finalResponse(bytes: Buffer, start: number): Head | undefined {
  let response: Head | undefined;
  for (let at = start; bytes.toString('latin1', at, at + 5) === 'HTTP/'; at = response.end) {
    response = parseHead(bytes, at);
    if (response.end === undefined || (statusOf(response) ?? 200) >= 200) break;
  }
  return response;
}

function statusOf({ firstLine }: Head): number | null {
  const digits = /^HTTP\/\S+ +(\d{3})\b/.exec(firstLine)?.[1];
  return digits === undefined ? null : Number(digits);
}

/** The media type of the body, with its parameters. */
export function contentTypeOf({ warc, http }: WarcRecord): string | undefined {
  return (http ?? warc).fields.get('content-type');
}

/** Words a record as "response 200 https://example.org/". */
export function recordLabel({ type, httpStatus, url }: RecordFacts): string {
  return [type, httpStatus, url].filter(Boolean).join(' ');
}
