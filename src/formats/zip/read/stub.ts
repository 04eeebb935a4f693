/** Recognises a zip that stands behind other bytes: a self-extractor's program, or a jar's launch script. */

const endRecordSize = 22;

/** A local header's signature, a version that exists, any flags, and a method that is in use (APPNOTE 4.3.7). */
// eslint-disable-next-line no-control-regex -- the header is binary
const localHeader = /^PK\x03\x04[\x0a-\x3f]...[\0\x08\x09\x0c\x0e\x5d\x5f\x63]\0/s;

/** How many bytes follow the last end record and its comment. Undefined when `tail` has no such record. */
export function bytesAfterZip(tail: Buffer): number | undefined {
  const at = tail.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  if (at === -1 || at + endRecordSize > tail.length) return undefined;
  const count = tail.readUInt16LE(at + 10);
  const isPlausible =
    tail.readUInt16LE(at + 8) <= count && tail.readUInt16LE(at + 6) <= tail.readUInt16LE(at + 4);
  const rest = tail.length - (at + endRecordSize + tail.readUInt16LE(at + 20));
  return rest === 0 || (rest > 0 && isPlausible) ? rest : undefined;
}

export function hasLocalHeader(bytes: Buffer): boolean {
  const next = (from: number): number => bytes.indexOf('PK\x03\x04', from, 'latin1');
  for (let at = next(0); at !== -1; at = next(at + 1))
    if (localHeader.test(bytes.toString('latin1', at, at + 10))) return true;
  return false;
}
