/** Reads a 7z's list of files, and pairs those that have content with the contents of its blocks. */
import { blankEntry, checkEntryCount, type EntryFacts, type EntryType, tidyPath } from '../../base/entry';
import { type Block, readBlocks } from './blocks';
import { BadHeader, HeaderReader, id } from './header-reader';
import { isEncrypted, methodOf } from './methods';

export interface SevenZipEntry extends EntryFacts {
  /** It is absent for an entry with no content. */
  place?: { block: Block; offset: number; crc: number | undefined };
}

/** With the second of these, the upper half of the attributes is a Unix mode. */
const [folderAttribute, unixAttribute] = [0x10, 0x8000];
const unixTypes: Partial<Record<number, EntryType>> = { 0: 'file', 4: 'directory', 8: 'file', 10: 'symlink' };
/** Times count tenths of microseconds since 1601. */
const secondsTo1970 = 11_644_473_600;

/** @param fallbackName For a file that has no name, as when it came from a pipe. */
export function readEntries(reader: HeaderReader, fallbackName: string): SevenZipEntry[] {
  if (reader.has(id.archiveProperties)) readProperties(reader);
  if (reader.has(id.additionalStreams)) readBlocks(reader);
  const contents = (reader.has(id.mainStreams) ? readBlocks(reader) : []).flatMap(contentsOf);
  const hasFiles = reader.has(id.files);
  const count = hasFiles ? reader.count() : 0;
  checkEntryCount(count);
  const lists = hasFiles ? readProperties(reader) : new Map<number, HeaderReader>();
  reader.expect(id.end);

  const lacksContent = lists.get(id.noContent)?.bits(count) ?? [];
  const emptyCount = lacksContent.filter(Boolean).length;
  if (count - emptyCount !== contents.length)
    throw new BadHeader('its files and their contents differ in number');
  const [isEmptyFile, isDeletion] = [id.emptyFile, id.deletion].map(
    (each) => lists.get(each)?.bits(emptyCount) ?? [],
  );
  const names = namesIn(lists.get(id.name), count);
  const times = valuesIn(
    lists.get(id.mtime),
    count,
    8,
    (bytes) => Number(bytes.readBigUInt64LE() / 10_000_000n) - secondsTo1970,
  );
  const allAttributes = valuesIn(lists.get(id.attributes), count, 4, (bytes) => bytes.readUInt32LE());

  const entries: SevenZipEntry[] = [];
  for (let [index, contentIndex, emptyIndex] = [0, 0, -1]; index < count; index++) {
    const content = lacksContent[index] ? undefined : contents[contentIndex++];
    // An update may record that a file was deleted.
    if (!content && isDeletion[++emptyIndex]) continue;
    const attributes = allAttributes.at(index) ?? 0;
    const mode = attributes & unixAttribute ? attributes >>> 16 : 0;
    const isFolder = !content && (!isEmptyFile[emptyIndex] || (attributes & folderAttribute) !== 0);
    const type = unixTypes[mode >> 12] ?? 'other';
    const name = names.at(index) ?? '';
    const path = tidyPath(mode ? name : name.replaceAll('\\', '/'));
    if (isFolder && !path) continue;
    entries.push({
      ...blankEntry,
      path: path || fallbackName,
      type: isFolder ? 'directory' : type === 'directory' || (content && type === 'other') ? 'file' : type,
      compressedSize: 0,
      mtime: times.at(index) ?? null,
      mode: mode ? mode & 0o7777 : null,
      ...content,
    });
  }
  return entries;
}

function contentsOf(block: Block): Partial<SevenZipEntry>[] {
  const { contents, packed } = block;
  const shared = {
    // The files of a solid block have no compressed size of their own.
    compressedSize: contents.length === 1 ? packed.size : null,
    method: methodOf(block),
    encryption: isEncrypted(block) ? 'AES-256' : null,
  };
  let end = 0;
  return contents.map(({ size, crc }) => ({
    ...shared,
    size,
    place: { block, offset: (end += size) - size, crc },
  }));
}

function readProperties(reader: HeaderReader): Map<number, HeaderReader> {
  const lists = new Map<number, HeaderReader>();
  for (let type; (type = reader.number()) !== id.end;)
    lists.set(type, new HeaderReader(reader.take(reader.number())));
  return lists;
}

function namesIn(list: HeaderReader | undefined, count: number): string[] {
  list?.expectInline();
  const names = list?.rest().toString('utf16le').split('\0') ?? [];
  if (list && names.length <= count) throw new BadHeader('it has too few names');
  return names.map((name) => Buffer.from(name).toString());
}

function valuesIn(
  list: HeaderReader | undefined,
  count: number,
  size: number,
  read: (bytes: Buffer) => number,
): (number | undefined)[] {
  if (!list) return [];
  const defined = list.defined(count);
  list.expectInline();
  return defined.map((isDefined) => (isDefined ? read(list.take(size)) : undefined));
}
