/** Recovers a compressed archive, which means mending the archive as well as the compression around it. */
import type { ByteSource } from '../../base/bytes/byte-source';
import { sourceFeed } from '../../base/bytes/feed';
import type { Write } from '../../base/bytes/sink';
import { SplicedSource } from '../../base/bytes/spliced-source';
import { Splicer, type Splicing } from '../../base/bytes/splicer';
import type { Header } from '../../base/header';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import type { SequentialFormat, StreamFormat, WriterDefinition } from '../../core/format/definition';
import { contentSource } from '../../core/read/content-source';
import { Compressor } from '../../core/write/compressor';
import type { Recovery } from '../../core/write/recovery';
import { writerOf } from '../../formats/lookup';
import { openFile, whileOpen } from '../../open/open-stream';

type Options = TaskOptions & ReaderOptions;

interface DamagedArchive {
  source: ByteSource;
  /** The format of the compression around the archive. */
  format: StreamFormat;
  rebuild: (output: Splicing) => Promise<Recovery>;
  mend: NonNullable<SequentialFormat['mend']>;
}

/** Writes a sound archive as any other recovered content. One that had to be mended is compressed anew. */
export async function recoverArchive(
  { source, format, rebuild, mend }: DamagedArchive,
  write: Write,
  options: Options,
): Promise<Recovery> {
  const rebuilt = new SplicedSource(source);
  const recovery = await rebuild(rebuilt);
  return whileOpen(openFile(rebuilt, options), async (file) => {
    const content = contentSource(file, recovery.size);
    const mended = new SplicedSource(content);
    const tar = await mend(content, gapsOf(recovery), mended, options);
    const header = await file.stream.firstHeader();
    const writer = writerOf(format, header);
    if (!tar || !writer) {
      await copyAll(rebuilt, write, options);
      return recovery;
    }
    const written = await compressAnew(mended, writer, header, write, options);
    const uncheckedSize = Math.min(recovery.uncheckedSize, mended.size);
    return { ...recovery, ...written, size: mended.size, uncheckedSize, tar };
  });
}

/** Returns the offsets where content may be missing: at lost bytes, and after content with no checksum. */
function gapsOf({ parts }: Recovery): number[] {
  return parts.flatMap(({ kind, contentOffset, size }) =>
    kind === 'lost' || kind === 'unchecked' ? contentOffset + size : [],
  );
}

async function compressAnew(
  content: ByteSource,
  writer: WriterDefinition,
  header: Header | null,
  write: Write,
  options: Options,
): Promise<Pick<Recovery, 'memberCount' | 'compressedSize'>> {
  const encoder = writer.encoder({});
  const compressor = new Compressor(encoder, write, {}, options);
  const fields = writer.storesNames
    ? { name: header?.name, comment: header?.comment, mtime: header?.mtime }
    : {};
  compressor.insert(encoder.open(fields, {}));
  await copyAll(content, (bytes) => compressor.write(bytes), options);
  await compressor.cut('last');
  compressor.insert(encoder.close());
  await compressor.drain();
  return { memberCount: writer.countMembers?.(content.size) ?? 1, compressedSize: compressor.bytesOut };
}

function copyAll(source: ByteSource, write: Write, { signal, onProgress }: Options): Promise<void> {
  const splicer = new Splicer(sourceFeed(source), write, signal);
  splicer.copy(0, source.size);
  return splicer.drain((done) => onProgress?.({ done, total: source.size }));
}
