/** Recognises a zip that stands behind other bytes: a self-extractor's program, or a jar's launch script. */
import type { Identity } from '../../../base/format';
import { contentHeadSize, type Ends, type Probe, tailSize } from '../../../core/format/definition';
import { detectText } from '../../../core/text/encoding';
import { isProgram } from '../../foreign/signatures';
import { sizes } from '../records/record';

/** If the end of the bytes is costly to reach, a zip's first entry must start within this many. */
const maxStubSize = 16 * 1024 * 1024;

/** A local header's signature, a version that exists, any flags, and a method that is in use (APPNOTE 4.3.7). */
// eslint-disable-next-line no-control-regex -- the header is binary
const localHeader = /^PK\x03\x04[\x0a-\x3f]...[\0\x08\x09\x0c\x0e\x5d\x5f\x63]\0/s;

export async function hasZipAtEnd({ head, leading, ...rest }: Probe): Promise<boolean> {
  return 'tail' in rest ? endsAsZip(head, rest.tail, leading) : hasZipAfterStub(head, leading, rest.ends);
}

/** A signed self-extractor has bytes after its zip. In any other known format, such a zip is only an attachment. */
function endsAsZip(head: Buffer, tail: Buffer, leading: Identity | undefined): boolean {
  const rest = bytesAfterZip(tail);
  return rest === 0 || (rest !== undefined && (!leading || isProgram(head)));
}

/** Reads on past the head only for bytes that look like a stub, since that work is wasted on all others. */
async function hasZipAfterStub(head: Buffer, leading: Identity | undefined, ends: Ends): Promise<boolean> {
  if (head.length < contentHeadSize) return endsAsZip(head, head, leading);
  const isScript = head.toString('latin1', 0, 2) === '#!';
  const isLikely = isScript || (leading ? isProgram(head) : hasLocalHeader(head) || detectText(head).binary);
  if (!isLikely) return false;
  const start = await ends.first(maxStubSize);
  if (start.length < maxStubSize) return endsAsZip(head, start.subarray(-tailSize), leading);
  if (!hasLocalHeader(start)) return false;
  return ends.last ? endsAsZip(head, await ends.last(tailSize), leading) : isScript || isProgram(head);
}

/** How many bytes follow the last end record and its comment. Undefined when `tail` has no such record. */
function bytesAfterZip(tail: Buffer): number | undefined {
  const at = tail.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  if (at === -1 || at + sizes.end > tail.length) return undefined;
  const count = tail.readUInt16LE(at + 10);
  const isPlausible =
    tail.readUInt16LE(at + 8) <= count && tail.readUInt16LE(at + 6) <= tail.readUInt16LE(at + 4);
  const rest = tail.length - (at + sizes.end + tail.readUInt16LE(at + 20));
  return rest === 0 || (rest > 0 && isPlausible) ? rest : undefined;
}

function hasLocalHeader(bytes: Buffer): boolean {
  const next = (from: number): number => bytes.indexOf('PK\x03\x04', from, 'latin1');
  for (let at = next(0); at !== -1; at = next(at + 1))
    if (localHeader.test(bytes.toString('latin1', at, at + 10))) return true;
  return false;
}
