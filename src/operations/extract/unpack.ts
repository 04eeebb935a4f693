/** Unpacks an archive in one of two ways: a sequential one in a single pass, or any entries one by one. */
import { isZeros } from '../../base/bytes/byte-source';
import type { EntryFacts } from '../../base/entry';
import type { DecodeOptions, TaskOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import type { Archive } from '../../core/archive/archive';
import type { StoredEntry } from '../../core/archive/entry-scanner';
import { HardLinks } from '../../core/archive/hard-links';
import { EntriesInOrder } from '../../core/archive/in-order';
import { collect } from '../../core/decode/damage';
import type { SequentialFormat } from '../../core/format/definition';
import { decodeRange } from '../../core/read/decode-range';
import type { MemberStream } from '../../core/read/member-stream';
import type { ArchiveEntry, Container } from '../../open/container';
import { decodeTarget, maxTargetSize } from '../../open/links';
import { selectEntries } from '../../open/stored-paths';
import type { StagedFile } from '../../platform/stage/staged-file';
import { maxQueuedFileSize } from '../../platform/stage/write-queue';
import type { Unpacker } from './unpacker';

/** A file's bytes, in order. A gap between two parts is a hole in a sparse file. */
type Parts = AsyncIterable<{ offset: number; bytes: Uint8Array }>;

/** A run of zeros this long is left as a hole. */
const holeSize = 64 * 1024;

export async function unpackInOrder(
  stream: MemberStream,
  format: SequentialFormat,
  unpacker: Unpacker,
  options: DecodeOptions,
): Promise<void> {
  const chunks = decodeRange(stream, { ahead: { content: true } }, {}, options);
  const archive = new EntriesInOrder(chunks, format.scanner(stream.options.nameEncoding));
  const scratch = Buffer.allocUnsafeSlow(maxQueuedFileSize);
  try {
    for await (const entry of archive.entries()) {
      options.signal?.throwIfAborted();
      if (entry.type !== 'file') await unpacker.addOther(entry, archive);
      else if (entry.size <= maxQueuedFileSize && !entry.runs)
        await unpacker.addSmallFile(
          entry,
          archive,
          archive.loaded(entry) ?? (await gather(archive.parts(entry), scratch)),
        );
      else await unpacker.addFile(entry, archive, (file) => fill(file, archive.parts(entry)));
    }
  } finally {
    await chunks.return();
  }
  for (const problem of archive.scanner.problems) options.onProblem?.(problem);
}

/** @param paths The entries or folders to unpack. By default all are unpacked. */
export async function unpackEntries(
  container: Container,
  paths: readonly string[] | undefined,
  unpacker: Unpacker,
  { signal, onProgress }: TaskOptions,
): Promise<void> {
  const chosen = new Map<EntryFacts, ArchiveEntry>();
  const whole = paths ? undefined : (await container.firstArchive({ signal }))?.container;
  if (whole) for await (const found of whole.entries({ signal })) chosen.set(found.entry, found);
  for (const path of paths ?? [])
    for (const found of await selectEntries(container, path, { signal })) chosen.set(found.entry, found);
  const total = [...chosen.keys()].reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  for (const found of inStoredOrder(chosen)) {
    signal?.throwIfAborted();
    await unpackEntry(found, unpacker, signal, (count) => onProgress?.({ done: (done += count), total }));
  }
  if (whole) for (const problem of await container.problemsDownTo(whole)) unpacker.damage.add(problem);
}

/** Yields the entries in stored order, so that the order of the given paths cannot decide which one wins. */
function* inStoredOrder(chosen: Map<EntryFacts, ArchiveEntry>): Generator<ArchiveEntry, void> {
  const archives = new Set<Archive>();
  for (const { archive } of chosen.values()) archives.add(archive);
  for (const { entries } of archives) {
    const links = new HardLinks(entries as StoredEntry[]);
    for (const entry of entries) {
      const found = chosen.get(entry);
      if (!found) continue;
      // A hard link to a symbolic link is a symbolic link too.
      const held = entry.type === 'hardlink' ? links.holderOf(entry as StoredEntry) : undefined;
      yield held?.type === 'symlink' ? { ...found, entry: { ...held, path: entry.path } } : found;
    }
  }
}

async function fill(file: StagedFile, parts: Parts): Promise<void> {
  for await (const { offset, bytes } of parts) {
    file.skipTo(offset);
    await file.write(bytes);
  }
}

/** Copies the parts of a file with no holes into a buffer, and returns the bytes that they fill. */
async function gather(parts: Parts, buffer: Uint8Array): Promise<Uint8Array> {
  let size = 0;
  for await (const { bytes } of parts) {
    buffer.set(bytes, size);
    size += bytes.length;
  }
  return buffer.subarray(0, size);
}

/** Unpacks one entry. A hard link becomes a file, since its target may not be among the chosen entries. */
async function unpackEntry(
  { archive, entry }: ArchiveEntry,
  unpacker: Unpacker,
  signal: AbortSignal | undefined,
  advance: (count: number) => void,
): Promise<void> {
  const scope = archive.isSequential ? archive : undefined;
  const isStatedLink = entry.type === 'symlink' && entry.linkTarget !== null;
  if (entry.type === 'directory' || entry.type === 'other' || isStatedLink)
    return unpacker.addOther(entry, scope);
  // Reading in one go cannot be cancelled, so it is not for an entry of a solid block, which may take long to reach.
  const isSmall =
    entry.type === 'file' && Math.max(entry.size, entry.compressedSize ?? Infinity) <= maxQueuedFileSize;
  const content = isSmall ? await archive.smallContent?.(entry) : undefined;
  if (content && content.length <= maxQueuedFileSize) {
    await unpacker.addSmallFile(entry, scope, content);
    advance(content.length);
    return;
  }
  let problemCount = 0;
  const onProblem = (problem: Problem): void => {
    problemCount++;
    unpacker.damage.add(problem);
  };
  const isLink = entry.type === 'symlink';
  const chunks = archive
    .content(entry)
    .chunks({ length: isLink ? maxTargetSize : undefined }, { signal, onProblem });
  if (isLink) {
    const linkTarget = decodeTarget(archive, await collect(chunks));
    return problemCount > 0 ? undefined : unpacker.addOther({ ...entry, linkTarget }, scope);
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
    // An entry that cannot be read at all leaves no empty file, which could be mistaken for its content.
    const first = await chunks.next();
    if (!first.done || problemCount === 0)
      await unpacker.addFile(entry, scope, (file) => fill(file, partsFrom(first)));
  } finally {
    await chunks.return();
  }
}
