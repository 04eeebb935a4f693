/** Arbitrary content, and intact members of it from the reference encoders. zstd's needs `loadZstd` first. */
import { constants, deflateSync } from 'node:zlib';
import { compressUsingDict, createCCtx, init } from '@bokuweb/zstd-wasm';
import fc from 'fast-check';
import { FrameKernel } from '../../src/codecs/zstd/frame-kernel';
import { noise, numberedLines } from '../fixtures/content';
import { join, littleEndian, member } from '../fixtures/gzip';
import { skippableFrame } from '../fixtures/zstd';

export interface Packed {
  bytes: Buffer;
  content: Buffer;
}

/** Of up to four pieces of about this size. */
export function contents(size: number, ...special: Buffer[]): fc.Arbitrary<Buffer> {
  const sized = <Rest>(rest: fc.Arbitrary<Rest>) =>
    fc.tuple(fc.oneof(fc.nat(Math.min(size, 100)), fc.nat(size)), rest);
  const piece = fc.oneof(
    sized(fc.nat(255)).map(([length, seed]) => noise(length, seed)),
    sized(fc.nat(9999)).map(([length, first]) => Buffer.from(numberedLines(Math.ceil(length / 48), first))),
    sized(fc.integer({ min: 1, max: 40 })).map(([length, period]) => Buffer.alloc(length, noise(period))),
    // Very uneven frequencies make long codes.
    sized(fc.nat(255)).map(([length, seed]) =>
      Buffer.from(Array.from(new Uint32Array(Uint8Array.from(noise(4 * length, seed)).buffer), Math.clz32)),
    ),
    ...special.map((bytes) => fc.constant(bytes)),
  );
  return fc.array(piece, { maxLength: 4 }).map((pieces) => Buffer.concat(pieces));
}

export const deflateSettings = fc.record({
  level: fc.nat(9),
  strategy: fc.nat(constants.Z_FIXED),
  memLevel: fc.integer({ min: 1, max: 9 }),
  windowBits: fc.integer({ min: 9, max: 15 }),
});

const label = fc.uint8Array({ min: 1, maxLength: 12 });

export const headerFields = fc.record(
  {
    name: label,
    comment: label,
    extra: fc.uint8Array({ maxLength: 12 }),
    // The second reads as the start of a member.
    mtime: fc.oneof(fc.nat(), fc.constant(0x088b1f)),
    os: fc.nat(255),
    text: fc.constant(true),
    headerCrc: fc.constant(true),
    level: fc.nat(9),
  },
  { requiredKeys: [] },
);

export function gzipMembers(content: fc.Arbitrary<Buffer>): fc.Arbitrary<Packed> {
  return fc
    .tuple(content, headerFields)
    .map(([content, fields]) => ({ content, bytes: member(content, fields) }));
}

export function zlibMembers(content: fc.Arbitrary<Buffer>, dictionary?: Buffer): fc.Arbitrary<Packed> {
  return fc
    .tuple(content, deflateSettings)
    .map(([content, settings]) => ({ content, bytes: deflateSync(content, { ...settings, dictionary }) }));
}

let context: number;
let loaded: Promise<unknown> | undefined;

/** A second `init` would replace the memory that the context lives in. */
export const loadZstd = () => (loaded ??= init().then(() => (context = createCCtx())));

export function zstdMembers(
  content: fc.Arbitrary<Buffer>,
  checksums: fc.Arbitrary<boolean> = fc.constant(true),
  dictionary: Buffer = Buffer.alloc(0),
): fc.Arbitrary<Packed> {
  const level = fc.constantFrom(3, 1, -5, 5, 9, 16);
  return fc.tuple(content, level, checksums).map(([content, level, checksum]) => {
    const frame = Buffer.from(
      compressUsingDict(context, content, dictionary, content.length > 50_000 ? Math.min(level, 5) : level),
    );
    if (checksum) frame[4] |= 4;
    return { content, bytes: join(frame, checksum ? littleEndian(FrameKernel.checksumOf(content), 4) : '') };
  });
}

export const skippableFrames: fc.Arbitrary<Packed> = fc
  .string()
  .map((data) => ({ content: Buffer.alloc(0), bytes: skippableFrame(data) }));

export function files(members: fc.Arbitrary<Packed>, maxLength = 3) {
  return fc.array(members, { minLength: 1, maxLength }).map((parts) => ({
    parts,
    bytes: Buffer.concat(parts.map(({ bytes }) => bytes)),
    content: Buffer.concat(parts.map(({ content }) => content)),
  }));
}
