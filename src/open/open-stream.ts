/** Detects the format of some bytes, and opens them in that format. */
import { type ByteSource, readBytes } from '../base/bytes/byte-source';
import { type Feed, holdFeed, sourceFeed } from '../base/bytes/feed';
import { DamageError } from '../base/errors';
import type { Format, Identity } from '../base/format';
import { checkReaderOptions, type ReaderOptions } from '../base/options';
import { toProblem } from '../core/decode/faults';
import { addProblem, emptyReport, type Report } from '../core/decode/report';
import { type Decoding, plainDecoding } from '../core/read/decoding';
import { MemberFile } from '../core/read/member-file';
import { MemberStream } from '../core/read/member-stream';
import type { ReadDirectory } from '../core/write/compression';
import { definitionOf } from '../formats/lookup';
import { requestedFormat } from '../formats/registry';
import { isStored } from '../platform/files/file-source';
import { identify } from './detect';
import { namingMissingParts } from './missing-parts';

/** The input is in a format that cannot be read. */
export class FormatError extends DamageError {
  readonly format: Format;

  constructor(
    readonly identity: Identity,
    size: number,
  ) {
    const message = `This is not gzip data: it is ${identity.description ?? 'binary data of an unknown kind'}`;
    super(toProblem({ kind: 'unknown-format', offset: 0, length: size, message }, null, 0));
    this.format = identity.format;
  }
}

export interface OpenOptions extends ReaderOptions {
  /** Reads a file that is not compressed as its own content. Without this, such a file is refused. */
  plain?: boolean;
  /** Reads all files of the rotated log that the path belongs to, oldest first, each as a member. */
  rotated?: boolean;
}

export function leniencyOf({ plain }: OpenOptions): 'or plain' | undefined {
  return plain ? 'or plain' : undefined;
}

/** @param leniency If set, uncompressed bytes and an empty file are opened as their own content. */
export async function openStream(
  feed: Feed,
  options: ReaderOptions,
  leniency?: 'or plain',
): Promise<MemberStream> {
  return namingMissingParts(await openByFormat(feed, options, leniency));
}

async function openByFormat(
  feed: Feed,
  options: ReaderOptions,
  leniency?: 'or plain',
): Promise<MemberStream> {
  checkReaderOptions(options);
  const plainFile = (name: Format): MemberStream =>
    new MemberStream({ ...plainDecoding(name), isPlainFile: true }, feed, options);
  const known = requestedFormat(options)?.name ?? feed.fileParts?.format;
  const identity: Identity = known ? { format: known } : await identify(feed, options);
  if (leniency && (await readBytes(feed, 0, 1)).length === 0) return plainFile('text');
  const format = definitionOf(identity.format);
  if (format?.kind === 'stream') return new MemberStream(format, feed, options);
  if (format?.readDirectory) {
    const source = await holdFeed(feed);
    const directory = await format.readDirectory(source, options);
    const decoding: Decoding = { name: format.name, decoder: (setup) => directory.decoder(setup) };
    return new MemberStream(decoding, sourceFeed(source), options, directory);
  }
  if (format) return new MemberStream(plainDecoding(format.name), feed, options);
  if (leniency && !identity.hidesContent) return plainFile(identity.format);
  throw new FormatError(identity, feed.size ?? 0);
}

/** Opens a stream. For a format that cannot be read, or a listing that is locked, it returns a report that says so. */
export async function openOrRefuse(feed: Feed, options: ReaderOptions): Promise<MemberStream | Report> {
  try {
    return await openStream(feed, options);
  } catch (error) {
    if (!(error instanceof DamageError)) throw error;
    const { format } = error instanceof FormatError ? error : await identify(feed, options);
    const refusal = { ...emptyReport(format), compressedSize: feed.size ?? 0 };
    addProblem(refusal, error.problem);
    return refusal;
  }
}

/** Opens bytes that can seek, as `openStream` does. If that fails, a file on a disk is closed. */
export async function openFile(
  source: ByteSource,
  options: ReaderOptions,
  leniency?: 'or plain',
): Promise<MemberFile> {
  try {
    return new MemberFile(source, await openStream(sourceFeed(source), options, leniency));
  } catch (error) {
    if (isStored(source)) await source.close();
    throw error;
  }
}

/** Reads the directory of an indexed archive, if the file is one. Its handle closes until the next read. */
export const directoryOf: ReadDirectory = async (file, options) =>
  (await openFile(file, options, 'or plain').finally(() => file.close())).stream.directory;

/** Runs `work` on an input or a file that is being opened, and closes it however the work ends. */
export async function whileOpen<Opened extends { close(): Promise<void> }, T>(
  opening: Promise<Opened>,
  work: (opened: Opened) => Promise<T>,
): Promise<T> {
  const opened = await opening;
  try {
    return await work(opened);
  } finally {
    await opened.close();
  }
}
