import { type ByteSource, sliceSource } from '../../base/bytes/byte-source';
import { blockwiseFeed } from '../../base/bytes/held-feeds';
import type { Format } from '../../base/format';
import type { ReaderOptions } from '../../base/options';
import { contentSource } from '../read/content-source';
import { decodeSmall, maxSmallSize } from '../read/decode-small';
import type { CreateDecoder, Directory } from '../read/decoding';
import { MemberFile } from '../read/member-file';
import type { Archive } from './archive';

/** An archive that has a directory, so that all its entries are known at once. */
export function indexedArchive({ source, stream }: MemberFile, directory: Directory): Archive {
  const { format, options } = stream;
  const { entries, problems, comment, nameEncoding } = directory;
  const feed = blockwiseFeed(source);
  return {
    format,
    entries,
    problems,
    comment,
    nameEncoding,
    done: true,
    until: () => Promise.resolve(),
    content: (entry) => entryContent(format, source, (setup) => directory.decoder(setup, entry), options),
    async smallContent(entry) {
      if (entry.size > maxSmallSize) return undefined;
      const decoder: CreateDecoder = (setup) => directory.decoder(setup, entry);
      return (await decodeSmall({ name: format, decoder }, feed, options))?.content;
    },
    source: (entry, content) => directory.storedBytes?.(entry) ?? contentSource(content, entry.size),
  };
}

/** Opens an entry as a file. It reads a slice, so it neither closes the archive nor uses its index. */
export function entryContent(
  name: Format,
  archive: ByteSource,
  decoder: CreateDecoder,
  options: ReaderOptions,
): MemberFile {
  return MemberFile.of({ name, decoder }, sliceSource(archive, 0, archive.size), options);
}
