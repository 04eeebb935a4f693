/** Reads the body of the response that a WARC member holds, as a browser would have got it. */
import { excerpt, grouped } from '../../base/display';
import { GzlensError } from '../../base/errors';
import { type BodyKind, bodyKind } from '../../content/warc/body-kind';
import { recordOf } from '../../content/warc/member-records';
import { signatureSize, startsRecord, type WarcRecord } from '../../content/warc/record';
import { collect, ignoreProblem } from '../../core/decode/damage';
import { toProblem } from '../../core/decode/faults';
import type { MemberFile } from '../../core/read/member-file';
import type { DocumentLayout } from './document-layout';
import { decodeBody, type DecodedBody } from './http-codings';

export interface BodyFacts extends BodyKind, Omit<DecodedBody, 'bytes'> {}

export interface ResponseBody {
  bytes: Buffer;
  facts: BodyFacts;
  /** It places the faults at the start of the document, so that the editor still shows them after a reload. */
  layout: DocumentLayout;
}

/** The sizes of chunks make a stored body a little larger than the decoded one. */
const storedAllowance = 1.25;

/** Opening a document asks for it several times. */
const latest = new WeakMap<MemberFile, ResponseBody>();

/** Returns null if the body is larger than `limit`. It throws for a member that has no body. */
export async function responseBody(
  file: MemberFile,
  member: number,
  limit: number,
  signal: AbortSignal,
): Promise<ResponseBody | null> {
  const known = latest.get(file);
  if (known?.layout.firstMember === member) return known.bytes.length > limit ? null : known;

  const record = await recordOf(file, member, { signal });
  if (!record?.hasBody) {
    const what = record ? `a WARC ${excerpt(record.type, 40)} record with no body` : 'not one WARC record';
    throw new GzlensError('not-found', `Member ${grouped(member)} is ${what}`);
  }
  const stored = await storedBody(file, member, record, limit * storedAllowance, signal);
  const decoded = stored && (await decodeBody(stored.bytes, record.http, { limit, signal }));
  if (!decoded) return null;

  const { bytes, absentCodings } = decoded;
  const faults = [...stored.faults, ...statedFaults(record), ...decoded.faults];
  const { offset, contentOffset } = file.scan.members.get(member);
  const problems = faults.map((fault) => {
    const message = `The body is incomplete. ${fault}`;
    const problem = toProblem({ kind: 'bad-data', offset, length: 0, message }, member, contentOffset);
    return { problem, line: 0, character: 0 };
  });
  const layout = { firstMember: member, lines: Uint32Array.of(0), characters: Uint32Array.of(0), problems };
  const body = { bytes, facts: { ...bodyKind(record, bytes), faults, absentCodings }, layout };
  latest.set(file, body);
  return body;
}

/** Reads on into the next members while they continue the record, since a `.warc.zst` may give one several frames. */
async function storedBody(
  file: MemberFile,
  first: number,
  { bodyStart, bodyEnd }: WarcRecord,
  limit: number,
  signal: AbortSignal,
): Promise<{ bytes: Buffer; faults: string[] } | null> {
  const { scan } = file;
  const parts: Buffer[] = [];
  const faults: string[] = [];
  const wanted = Math.min(bodyEnd, Math.ceil(bodyStart + limit) + 1);
  let size = 0;
  for (let member = first; size < wanted && faults.length === 0; member++) {
    await scan.until(() => scan.members.count >= member, { signal });
    if (scan.members.count < member) break;
    const part = await collect(
      file.chunks(
        { member, length: Math.max(wanted - size, signatureSize) },
        { signal, onProblem: ignoreProblem },
      ),
    );
    if (member > first && startsRecord(part)) break;
    parts.push(part);
    size += part.length;
    if (scan.members.get(member).status !== 'ok') faults.push(`Member ${grouped(member)} is damaged.`);
  }
  if (Math.min(size, bodyEnd) - bodyStart > limit) return null;
  if (size < bodyEnd) faults.push(`The last ${grouped(bodyEnd - size)} bytes of its record are missing.`);
  return { bytes: Buffer.concat(parts).subarray(bodyStart, bodyEnd), faults };
}

/** What the crawler and the server say is missing. */
function statedFaults({ warc, httpStatus }: WarcRecord): string[] {
  const reason = warc.fields.get('warc-truncated');
  return [
    reason !== undefined && `The crawler cut it short (${excerpt(reason, 40)}).`,
    warc.fields.has('warc-segment-number') && 'It goes on in continuation records, which are not joined.',
    httpStatus === 206 && 'The server sent only a range of it (status 206).',
  ].filter((fault) => fault !== false);
}
