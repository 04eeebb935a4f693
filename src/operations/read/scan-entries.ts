import type { TaskOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import type { EntryScanner } from '../../core/archive/entry-scanner';
import { maxListedProblems, type Report } from '../../core/decode/report';
import { decodeRange } from '../../core/read/decode-range';
import { inspect, type Inspector } from '../../core/read/inspect';
import type { MemberStream } from '../../core/read/member-stream';
import { openChunks, unwrap } from '../../open/layers';
import type { StoredSource } from '../../platform/files/file-source';

/**
 * Feeds a sequential archive to a scanner in one pass, through any layers of compression around it.
 * @returns `report` is about the stream itself, and `problems` about the archive and the layers between.
 */
export async function scanEntries(
  stream: MemberStream,
  layers: number,
  scanner: EntryScanner,
  file: StoredSource | undefined,
  options: TaskOptions,
  inspector?: Inspector,
): Promise<{ report: Report; problems: Problem[] }> {
  const { signal } = options;
  const problems: Problem[] = [];
  const onProblem = (problem: Problem): void => {
    if (problems.length < maxListedProblems) problems.push(problem);
  };
  const read = async (chunks: AsyncIterable<Uint8Array>): Promise<void> => {
    for await (const chunk of chunks) scanner.take(chunk);
  };
  const readLayered = async (chunks: AsyncIterable<Uint8Array>): Promise<void> => {
    const second = await openChunks(chunks, stream.options, signal);
    const inner = await unwrap(second, layers - 2, { signal, onProblem }, 1);
    await read(decodeRange(inner.stream, {}, {}, inner.options)).finally(inner.close);
  };
  const report = await inspect(stream, file, options, {
    ...inspector,
    read: layers > 1 ? readLayered : read,
  });
  scanner.end();
  return { report, problems: [...problems, ...scanner.problems] };
}
