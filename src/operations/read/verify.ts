import type { ReaderOptions, TaskOptions } from '../../base/options';
import { type Report, withDirectory, withScannedEntries } from '../../core/decode/report';
import { contentHeadSize } from '../../core/format/definition';
import { inspect } from '../../core/read/inspect';
import { MemberStream } from '../../core/read/member-stream';
import { isContainerFormat, sequentialFormat } from '../../formats/lookup';
import { detectContent, isOnlyText } from '../../open/detect';
import { peekInnermost } from '../../open/layers';
import { openSmall } from '../../open/small/open-small';
import { openOrRefuse, whileOpen } from '../../open/open-stream';
import { openWhole } from '../../open/parts/open-whole';
import type { StoredSource } from '../../platform/files/file-source';
import type { Input } from '../../platform/files/input';
import { verifyDeep } from './deep-verify';
import { scanEntries } from './scan-entries';

export interface VerifyOptions extends TaskOptions, ReaderOptions {
  /** Also checks every compressed file and archive inside, at any depth, and counts their problems. */
  deep?: boolean;
}

/**
 * Decodes every byte and checks every checksum, in bounded memory. Damage, or a format that cannot be read, is
 * in the report and is not thrown. Unless `deep` is set, only the outermost layer is judged.
 */
export async function verify(input: Input, options: VerifyOptions = {}): Promise<Report> {
  const small = options.deep ? undefined : await openSmall(input, options);
  if (small?.report && !holdsContainer(small.content)) return small.report;
  return whileOpen(openWhole(input, options.signal), async (opened) => {
    const stream = await openOrRefuse(opened.feed, options);
    if (!(stream instanceof MemberStream)) return stream;
    return (options.deep ? verifyDeep : verifyOutermost)(stream, opened.file, options);
  });
}

function holdsContainer(content: Buffer): boolean {
  return !isOnlyText(content) && isContainerFormat(detectContent(content.subarray(0, contentHeadSize)));
}

async function verifyOutermost(
  stream: MemberStream,
  file: StoredSource | undefined,
  options: TaskOptions,
): Promise<Report> {
  const { format, layers } = await peekInnermost(stream, options);
  const sequential = sequentialFormat(format);
  if (!sequential) {
    const report = await inspect(stream, file, options);
    return stream.directory ? withDirectory(report, stream.directory) : report;
  }
  const scanner = sequential.scanner(stream.options.nameEncoding);
  const { report, problems } = await scanEntries(stream, layers, scanner, file, options);
  if (!stream.hasMembers) return withScannedEntries(report, scanner);
  return problems.length > 0 ? { ...report, innerProblems: problems } : report;
}
