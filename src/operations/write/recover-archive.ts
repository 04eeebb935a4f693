/** Recovering a compressed tar, which takes mending the tar as well as the gzip around it. */
import type { ByteSource } from '../../base/bytes/byte-source';
import { sourceFeed } from '../../base/bytes/feed';
import type { Write } from '../../base/bytes/sink';
import { SplicedSource } from '../../base/bytes/spliced-source';
import { Splicer } from '../../base/bytes/splicer';
import type { Header } from '../../base/header';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import type { Encoder } from '../../codecs/encoder';
import { contentSource } from '../../core/read/content-source';
import { MemberFile } from '../../core/read/member-file';
import type { MemberStream } from '../../core/read/member-stream';
import { Compressor } from '../../core/write/compressor';
import type { Recovery } from '../../core/write/recovery';
import { Rebuilder } from '../../formats/gzip/recover/rebuilder';
import { bgzfContentSize } from '../../formats/gzip/write/bgzf';
import { BgzfEncoder, GzipEncoder } from '../../formats/gzip/write/encoders';
import { TarMender } from '../../formats/tar/mender';

type Options = TaskOptions & ReaderOptions;

/** A tar that is sound is written as any other content is. A mended one is compressed anew. */
export async function recoverTar(
  source: ByteSource,
  stream: MemberStream,
  write: Write,
  options: Options,
): Promise<Recovery> {
  const rebuilt = new SplicedSource(source);
  const recovery = await new Rebuilder(source, stream, rebuilt, options).run();
  const file = await MemberFile.open(rebuilt, options);
  try {
    const content = contentSource(file, recovery.size);
    const mended = new SplicedSource(content);
    const tar = await new TarMender(content, gapsOf(recovery), mended, options).run();
    if (!tar) {
      await copyAll(rebuilt, write, options);
      return recovery;
    }
    const written = await compressAnew(mended, await file.firstHeader(), write, options);
    const uncheckedSize = Math.min(recovery.uncheckedSize, mended.size);
    return { ...recovery, ...written, size: mended.size, uncheckedSize, tar };
  } finally {
    await file.close();
  }
}

/** Content may be missing where bytes were lost, and after content that no checksum ends. */
function gapsOf({ parts }: Recovery): number[] {
  return parts.flatMap(({ kind, contentOffset, size }) =>
    kind === 'lost' || kind === 'unchecked' ? contentOffset + size : [],
  );
}

async function compressAnew(
  content: ByteSource,
  header: Header | null | undefined,
  write: Write,
  options: Options,
): Promise<Pick<Recovery, 'memberCount' | 'compressedSize'>> {
  const isBgzf = Boolean(header?.bgzfBlockSize);
  const encoder: Encoder = isBgzf ? new BgzfEncoder() : new GzipEncoder();
  const compressor = new Compressor(encoder, write, {}, options);
  const fields = isBgzf ? {} : { name: header?.name, comment: header?.comment, mtime: header?.mtime };
  compressor.insert(encoder.open(fields, {}));
  await copyAll(content, (bytes) => compressor.write(bytes), options);
  await compressor.cut('last');
  compressor.insert(encoder.close());
  await compressor.drain();
  const memberCount = isBgzf ? Math.ceil(content.size / bgzfContentSize) + 1 : 1;
  return { memberCount, compressedSize: compressor.bytesOut };
}

function copyAll(source: ByteSource, write: Write, { signal, onProgress }: Options): Promise<void> {
  const splicer = new Splicer(sourceFeed(source), write, signal);
  splicer.copy(0, source.size);
  return splicer.drain((done) => onProgress?.({ done, total: source.size }));
}
