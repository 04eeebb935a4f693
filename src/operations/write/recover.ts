import type { ByteSource } from '../../base/bytes/byte-source';
import { sourceFeed } from '../../base/bytes/feed';
import { Splicer, type Splicing } from '../../base/bytes/splicer';
import { misuse } from '../../base/errors';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import type { SequentialFormat } from '../../core/format/definition';
import { suffixOf } from '../../core/names/file-names';
import { sampleStream } from '../../core/read/decode-range';
import type { MemberStream } from '../../core/read/member-stream';
import type { Recovery } from '../../core/write/recovery';
import { archiveFormats, formatsThat, sequentialFormat, streamFormat } from '../../formats/lookup';
import { detectContent } from '../../open/detect';
import { openStream, whileOpen } from '../../open/open-stream';
import { openWholeSeekable } from '../../open/parts/open-whole';
import { checkNameOfCopy, contentName } from '../../open/suffixes';
import type { StoredSource } from '../../platform/files/file-source';
import type { Input } from '../../platform/files/input';
import { type Output, type OutputOptions, writeOutput } from '../../platform/output/output';
import { basename } from '../../platform/path';
import { verify } from '../read/verify';
import { recoverArchive } from './recover-archive';
import { undoTextTransfer } from './undo-text-transfer';

export interface RecoverOptions extends TaskOptions, Omit<ReaderOptions, 'cache'>, OutputOptions {}

/**
 * Writes a healthy gzip file from a damaged one, and says what became of each of its bytes. A tar inside is
 * mended too. The input is never changed. When none of it decodes, a `DamageError` is thrown and nothing is written.
 */
export async function recover(input: Input, target: Output, options: RecoverOptions = {}): Promise<Recovery> {
  return whileOpen(openWholeSeekable(input, options.signal), (opened) => {
    const { file } = opened;
    return writeOutput(target, { ...options, mode: opened.mode, original: file }, async (write) => {
      const undone = await withoutTextTransfer(opened.source, options);
      const source = undone ?? opened.source;
      const stream = await openStream(sourceFeed(source), options);
      const format = streamFormat(stream.format);
      const rebuild = format?.recover;
      if (!rebuild)
        throw misuse(
          `Only ${formatsThat('recover')} can be recovered, and this is ${stream.format}; extracting it gives all that decodes`,
        );
      checkNameOfCopy(target, stream.format, input);
      const mend = (await archiveInside(stream, file, options))?.mend;
      const rebuildInto = (output: Splicing): Promise<Recovery> => rebuild(source, stream, output, options);
      const recovery = await (mend
        ? recoverArchive({ source, format, mend, rebuild: rebuildInto }, write, options)
        : rebuildInto(new Splicer(stream.feed, write, options.signal)));
      await file?.checkUnchanged();
      return { ...recovery, undidTextTransfer: undone !== undefined };
    });
  });
}

/** Finds the format of the archive inside. The name counts first, since the start may be lost. */
async function archiveInside(
  stream: MemberStream,
  file: StoredSource | undefined,
  options: TaskOptions,
): Promise<SequentialFormat | undefined> {
  const suffix = suffixOf(file && contentName(basename(file.name ?? file.path)));
  const named = archiveFormats().find(({ suffixes }) => suffix in suffixes);
  return (
    (named && sequentialFormat(named.name)) ??
    sequentialFormat(detectContent(await sampleStream(stream, options)))
  );
}

/** Undoes a text-mode transfer, but only if the checksums fail before that and pass afterwards. */
async function withoutTextTransfer(
  source: ByteSource,
  options: RecoverOptions,
): Promise<ByteSource | undefined> {
  const undone = await undoTextTransfer(source, options.signal);
  if (!undone || (await verify(undone, options)).errorCount > 0) return undefined;
  return (await verify(source, options)).errorCount > 0 ? undone : undefined;
}
