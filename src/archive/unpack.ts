/** The two ways to an archive's content: a tar in one pass, and any entries one by one. */
import { isZeros } from '../io/byte-source';
import { collect, type PendingDamage } from '../members/damage';
import { decodeRange } from '../members/decode-range';
import type { MemberStream } from '../members/member-stream';
import type { TaskOptions } from '../options';
import type { Problem } from '../problem';
import { TarInOrder } from '../tar/in-order';
import type { Container, Found } from './container';
import type { Parts, Unpacker } from './unpacker';

/** A run of zeros this long is left as a hole. */
const holeSize = 64 * 1024;
const maxLinkSize = 4096;

export async function unpackTar(
  stream: MemberStream,
  unpacker: Unpacker,
  damage: PendingDamage,
  options: TaskOptions,
): Promise<void> {
  const onProblem = (problem: Problem): void => damage.add(problem);
  const chunks = decodeRange(stream, { ahead: { content: true } }, {}, { ...options, onProblem });
  const tar = new TarInOrder(chunks, stream.options.nameEncoding);
  try {
    for await (const entry of tar.entries()) {
      options.signal?.throwIfAborted();
      await (entry.type === 'file' ? unpacker.addFile(entry, tar.parts(entry)) : unpacker.addOther(entry));
    }
  } finally {
    await chunks.return();
  }
  tar.scanner.problems.forEach(onProblem);
}

/** @param paths Entries or folders. By default all. */
export async function unpackEntries(
  container: Container,
  paths: readonly string[] | undefined,
  unpacker: Unpacker,
  damage: PendingDamage,
  { signal, onProgress }: TaskOptions,
): Promise<void> {
  const chosen = new Map<Found['entry'], Found>();
  if (!paths) for await (const found of container.entries({ signal })) chosen.set(found.entry, found);
  for (const path of paths ?? [])
    for (const found of (await container.select(path, { signal })).found) chosen.set(found.entry, found);
  const total = [...chosen.keys()].reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  for (const found of chosen.values()) {
    signal?.throwIfAborted();
    await unpackEntry(found, unpacker, damage, signal, (count) =>
      onProgress?.({ done: (done += count), total }),
    );
  }
  if (!paths) for (const problem of await container.listingProblems()) damage.add(problem);
}

/** A hard link becomes a file, since what it links to may not be chosen. */
async function unpackEntry(
  { archive, entry }: Found,
  unpacker: Unpacker,
  damage: PendingDamage,
  signal: AbortSignal | undefined,
  advance: (count: number) => void,
): Promise<void> {
  if (entry.type === 'directory' || entry.type === 'other') return unpacker.addOther(entry);
  let problemCount = 0;
  const onProblem = (problem: Problem): void => {
    problemCount++;
    damage.add(problem);
  };
  const isLink = entry.type === 'symlink';
  const chunks = archive
    .content(entry)
    .chunks({ length: isLink ? maxLinkSize : undefined }, { signal, onProblem });
  if (isLink) {
    const linkTarget = (await collect(chunks)).toString();
    return problemCount > 0 ? undefined : unpacker.addOther({ ...entry, linkTarget });
  }
  async function* partsFrom(first: IteratorResult<Uint8Array, void>): Parts {
    for (let [next, offset] = [first, 0]; !next.done; next = await chunks.next()) {
      const bytes = next.value;
      const isHole = bytes.length >= holeSize && isZeros(bytes);
      yield isHole ? { offset: offset + bytes.length, bytes: bytes.subarray(0, 0) } : { offset, bytes };
      offset += bytes.length;
      advance(bytes.length);
    }
  }
  try {
    // An entry that is refused leaves no empty file, which could pass for its content.
    const first = await chunks.next();
    if (!first.done || problemCount === 0) await unpacker.addFile(entry, partsFrom(first));
  } finally {
    await chunks.return();
  }
}
