import { isMemberFormat } from '../../base/format';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import { asArchiveReport, type Report } from '../../core/decode/report';
import { inspect, openOrRefuse } from '../../core/read/inspect';
import { MemberStream } from '../../core/read/member-stream';
import { peekInnermost } from '../../open/layers';
import type { FileSource } from '../../platform/files/file-source';
import { type Input, openInput } from '../../platform/files/input';
import { verifyDeep } from './deep-verify';
import { scanTar } from './list';

export interface VerifyOptions extends TaskOptions, ReaderOptions {
  /** Also checks every compressed file and archive inside, at any depth, and counts their problems. */
  deep?: boolean;
}

/**
 * Decodes every byte and checks every checksum, in bounded memory. Damage, or a format that cannot be read, is
 * in the report and is not thrown. Unless `deep` is set, only the outermost layer is judged.
 */
export async function verify(input: Input, options: VerifyOptions = {}): Promise<Report> {
  const opened = await openInput(input, options.signal);
  try {
    const stream = await openOrRefuse(opened.feed, options);
    if (!(stream instanceof MemberStream)) return stream;
    return await (options.deep ? verifyDeep : verifyOutermost)(stream, opened.file, options);
  } finally {
    await opened.close();
  }
}

async function verifyOutermost(
  stream: MemberStream,
  file: FileSource | undefined,
  options: TaskOptions,
): Promise<Report> {
  const { format, layers } = await peekInnermost(stream, options);
  if (format !== 'tar') {
    const report = await inspect(stream, file, options);
    return stream.zip ? asArchiveReport(report, stream.zip) : report;
  }
  const { report, tar, problems } = await scanTar(stream, layers, file, options);
  if (!isMemberFormat(stream.format)) return asArchiveReport(report, tar);
  return problems.length > 0 ? { ...report, innerProblems: problems } : report;
}
