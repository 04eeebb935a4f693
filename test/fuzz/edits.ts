/** Damage for any bytes. */
import fc from 'fast-check';
import { join } from '../fixtures/gzip';

/** fast-check favours the ends of a range, so a place is scattered before it is used. */
export const place = fc.oneof(fc.nat(40), fc.nat(400), fc.integer({ min: -40, max: -1 }), {
  arbitrary: fc.nat().map((at) => Math.imul(at, 0x9e3779b1) >>> 0),
  weight: 3,
});

export const within = (at: number, length: number) => (length && ((at % length) + length) % length) || 0;

const value = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 4 }),
  fc.constantFrom([0], [0xff], [0x80], [0xff, 0xff], [0, 0, 0, 0], [0xff, 0xff, 0xff, 0xff]),
);

/** @param tokens Bytes that mean something in the format. */
export function edits(...tokens: (Uint8Array | number[] | string)[]) {
  const bytes = tokens.length ? fc.oneof(value, fc.constantFrom(...tokens)) : value;
  const edit = fc.oneof(
    { arbitrary: fc.record({ kind: fc.constant('flip'), at: place, bit: fc.nat(7) }), weight: 5 },
    { arbitrary: fc.record({ kind: fc.constant('write'), at: place, bytes }), weight: 3 },
    fc.record({ kind: fc.constant('insert'), at: place, bytes }),
    fc.record({ kind: fc.constantFrom('remove', 'repeat'), at: place, length: fc.nat(40) }),
    fc.record({ kind: fc.constant('cut'), at: place }),
  );
  return fc.array(edit, { maxLength: 3 });
}

export type Edits = ReturnType<typeof edits> extends fc.Arbitrary<infer List> ? List : never;

export function applyEdits(original: Buffer, list: Edits): Buffer {
  return list.reduce<Buffer>((bytes, edit) => {
    const at = within(edit.at, bytes.length);
    const splice = (count: number, ...parts: Parameters<typeof join>) =>
      join(bytes.subarray(0, at), ...parts, bytes.subarray(at + count));
    switch (edit.kind) {
      case 'flip':
        return splice(1, [bytes[at] ^ (1 << edit.bit)]);
      case 'write':
        return splice(edit.bytes.length, edit.bytes);
      case 'insert':
        return splice(0, edit.bytes);
      case 'remove':
        return splice(edit.length);
      case 'repeat':
        return splice(0, bytes.subarray(at, at + edit.length));
      default:
        return splice(bytes.length);
    }
  }, original);
}
