import type { ByteSource } from '../../base/bytes/byte-source';
import { sourceFeed } from '../../base/bytes/feed';
import { Splicer } from '../../base/bytes/splicer';
import { misuse } from '../../base/errors';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import { holdsTar } from '../../core/read/decode-range';
import { MemberStream } from '../../core/read/member-stream';
import type { Recovery } from '../../core/write/recovery';
import { Rebuilder } from '../../formats/gzip/recover/rebuilder';
import { undoTextTransfer } from '../../formats/gzip/recover/undo-text-transfer';
import { checkNameOfCopy } from '../../open/suffixes';
import { type Input, openSeekable } from '../../platform/files/input';
import { type Output, type OutputOptions, writeOutput } from '../../platform/output/output';
import { verify } from '../read/verify';
import { recoverTar } from './recover-archive';

export interface RecoverOptions extends TaskOptions, Omit<ReaderOptions, 'cache'>, OutputOptions {}

/**
 * Writes a healthy gzip file from a damaged one, and says what became of each of its bytes. A tar inside is
 * mended too. The input is never changed. When none of it decodes, a `DamageError` is thrown and nothing is written.
 */
export async function recover(input: Input, target: Output, options: RecoverOptions = {}): Promise<Recovery> {
  const opened = await openSeekable(input, options.signal);
  const { file } = opened;
  try {
    return await writeOutput(target, { ...options, mode: opened.mode, original: file }, async (write) => {
      const undone = await withoutTextTransfer(opened.source, options);
      const source = undone ?? opened.source;
      const stream = await MemberStream.open(sourceFeed(source), options);
      if (stream.format !== 'gzip')
        throw misuse(
          `Only gzip can be recovered, and this is ${stream.format}; extracting it gives all that decodes`,
        );
      checkNameOfCopy(target, stream.format, input);
      // When the start is lost, only the name says that this was a tar.
      const isTar = /\.(tgz|tar\.b?gz)$/i.test(file?.path ?? '') || (await holdsTar(stream, options));
      const recovery = await (isTar
        ? recoverTar(source, stream, write, options)
        : new Rebuilder(source, stream, new Splicer(stream.feed, write, options.signal), options).run());
      await file?.checkUnchanged();
      return { ...recovery, undidTextTransfer: undone !== undefined };
    });
  } finally {
    await opened.close();
  }
}

/** Only the CRCs can show that a transfer was the cause. */
async function withoutTextTransfer(
  source: ByteSource,
  options: RecoverOptions,
): Promise<ByteSource | undefined> {
  const undone = await undoTextTransfer(source, options.signal);
  if (!undone || (await verify(undone, options)).errorCount > 0) return undefined;
  return (await verify(source, options)).errorCount > 0 ? undone : undefined;
}
