import { type ByteSource, sliceSource } from '../../base/bytes/byte-source';
import type { Format } from '../../base/format';
import type { ReaderOptions } from '../../base/options';
import { contentSource } from '../read/content-source';
import type { CreateDecoder, Directory } from '../read/decoding';
import { MemberFile } from '../read/member-file';
import type { Archive } from './archive';

/** An archive that has a directory, so that all its entries are known at once. */
export function indexedArchive({ source, stream }: MemberFile, directory: Directory): Archive {
  const { format, options } = stream;
  const { entries, problems, comment, nameEncoding } = directory;
  return {
    format,
    entries,
    problems,
    comment,
    nameEncoding,
    done: true,
    until: () => Promise.resolve(),
    content: (entry) => entryContent(format, source, (setup) => directory.decoder(setup, entry), options),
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
