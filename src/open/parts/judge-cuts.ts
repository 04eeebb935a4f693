/**
 * Tells the cuts of one file from files that are only numbered, as rotated logs are. The names cannot: the first
 * file must be in a format that we read and stop before that format's end, and the next must not start anew.
 */
import { type ByteSource, isZeros, readBytes } from '../../base/bytes/byte-source';
import { sourceFeed } from '../../base/bytes/feed';
import { DamageError } from '../../base/errors';
import type { Format } from '../../base/format';
import type { TaskOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import { contentHeadSize, type FormatDefinition } from '../../core/format/definition';
import { inspect } from '../../core/read/inspect';
import { formatKind } from '../../formats/abilities';
import { definitionOf, isContainerFormat, streamFormat } from '../../formats/lookup';
import type { FileSource } from '../../platform/files/file-source';
import { JoinedSource } from '../../platform/files/joined-source';
import type { Part } from '../../platform/files/parts-source';
import { Container } from '../container';
import { detectContent, identify } from '../detect';
import { openFile, openStream } from '../open-stream';

/** Above this size a part is not decoded to see whether it is whole, where its name or the next part says enough. */
const maxTrialSize = 16 * 1024 * 1024;

/**
 * Returns the format of the file that the parts are cuts of, or undefined if they are not.
 * @param parts The parts that are there, in order.
 * @param isNamedPacked Whether the name before the number ends with the suffix of a format.
 */
export async function formatOfCuts(
  parts: Part[],
  isNamedPacked: boolean,
  options: TaskOptions,
): Promise<Format | undefined> {
  const format = definitionOf((await identify(sourceFeed(parts[0].source), {})).format);
  const areCuts = format?.kind === 'stream' ? areCutsOfStream : areCutsOfArchive;
  return format && (await areCuts(parts, isNamedPacked, options)) ? format.name : undefined;
}

async function areCutsOfStream(
  parts: Part[],
  isNamedPacked: boolean,
  options: TaskOptions,
): Promise<boolean> {
  // A cut may fall between two members by chance. Cuts have one size, so parts of that size are looked past.
  for (let at = 0; ; at++) {
    const [part, next] = [parts[at], parts.at(at + 1)];
    const isLarge = part.source.size > maxTrialSize;
    if (!next) return at === 0 && isNamedPacked && (isLarge || (await isCutStream(part.source, options)));
    const start = await formatAtStart(next.source);
    if (next.source.size === 0 || streamFormat(start)) {
      if (next.source.size === part.source.size) continue;
      return false;
    }
    const isText = formatKind(start) === 'text';
    if (isLarge && !isText && next.source.size <= part.source.size) return true;
    if (!(await isCutStream(part.source, options))) return false;
    // Text may be data that was stored as it is, or the next log after one whose writer crashed.
    if (!isText || next.index > part.index + 1) return true;
    const both = new JoinedSource([part, next]);
    return (await problemsOfStream(both, options)).every(isEarlyEnd);
  }
}

async function areCutsOfArchive(
  parts: Part[],
  isNamedPacked: boolean,
  options: TaskOptions,
): Promise<boolean> {
  const [first, next] = [parts[0].source, parts.at(1)?.source];
  if (!next && !isNamedPacked) return false;
  // A cut often falls at the header of an entry, which looks like the start of an archive.
  if (next && isContainerFormat(await formatAtStart(next))) {
    const fits = next.size === first.size || (isNamedPacked && next.size < first.size);
    if (!fits) return false;
  }
  return isCutArchive(first, options);
}

export async function formatAtStart(source: ByteSource): Promise<Format> {
  return detectContent(await readBytes(source, 0, Math.min(source.size, contentHeadSize)));
}

async function isCutStream(source: FileSource, options: TaskOptions): Promise<boolean> {
  // A cut in the first bytes of a member leaves them looking like junk after the member before.
  return (await problemsOfStream(source, options)).some(
    (problem) => isEarlyEnd(problem) || (problem.kind === 'trailing-bytes' && problem.length < 4),
  );
}

async function problemsOfStream(source: ByteSource, { signal }: TaskOptions): Promise<Problem[]> {
  const stream = await openStream(sourceFeed(source), { cache: false });
  return (await inspect(stream, undefined, { signal })).problems;
}

/** Whether an archive, read by itself, stops before its end. Only its headers are read. */
export async function isCutArchive(source: ByteSource, { signal }: TaskOptions): Promise<boolean> {
  try {
    const archive = await new Container(await openFile(source, { cache: false })).archive();
    await archive?.until(() => false, { signal });
    if (archive?.problems.some(isEarlyEnd)) return true;
    return archive !== undefined && (await lacksEndOfTar(definitionOf(archive.format), source));
  } catch (error) {
    if (error instanceof DamageError) return isEarlyEnd(error.problem);
    throw error;
  }
}

/** A tar that stops between two entries has no problem, but it lacks the blocks of zeros that end a whole one. */
async function lacksEndOfTar(format: FormatDefinition | undefined, source: ByteSource): Promise<boolean> {
  const length = Math.min(source.size, 1024);
  return format?.name === 'tar' && !isZeros(await readBytes(source, source.size - length, length));
}

function isEarlyEnd({ kind }: Problem): boolean {
  return kind === 'truncated' || kind === 'missing-trailer';
}
