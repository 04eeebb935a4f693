/** Makes content ready to be searched: its bytes, and the kind of text that they are. */
import type { DecodeOptions, ReaderOptions, TimeOptions } from '../../../base/options';
import type { Problem } from '../../../base/problem';
import { type Log, logOfFile, logOfStream } from '../../../content/log/log';
import type { LineStart } from '../../../content/log/time-index';
import { toProblem } from '../../../core/decode/faults';
import { decodeStreamRange, formOfStream } from '../../../core/read/decode-range';
import type { MemberFile } from '../../../core/read/member-file';
import type { MemberStream } from '../../../core/read/member-stream';
import { ordinaryForm, type TextForm } from '../../../core/text/encoding';
import { countLineEnds, LineCounter } from '../../../core/text/line-counter';
import { readThrough } from '../../../platform/files/read-through';

type Options = DecodeOptions & ReaderOptions & { encoding?: string };

/** Content that is ready to be searched. */
export interface Text {
  form: TextForm;
  chunks: AsyncIterable<Uint8Array>;
  /** All that the chunks give, if it is in memory and `isOrdinaryText`. */
  held?: Buffer;
  /** The line at which the chunks start, if it is not the first. */
  start?: LineStart;
  /** A `stream` arrives at another program's pace. A `large` text is worth using the pool's threads for. */
  kind: 'stream' | 'small' | 'large';
}

/** A text that can also be read as a log. */
export interface OpenText extends Text {
  readLog(options: TimeOptions): Promise<Log>;
  /** Set if the text is all the content of a file, so that parts of it can be skipped. */
  file?: MemberFile;
  /** Receives the problems of the text. */
  onProblem: ((problem: Problem) => void) | undefined;
}

export function kindOf(file: MemberFile): Text['kind'] {
  return file.stream.isLarge ? 'large' : 'small';
}

export async function textOfFile(file: MemberFile, options: Options, member?: number): Promise<OpenText> {
  const form = await file.form({ member, encoding: options.encoding }, options);
  const { onDisk, stream } = file;
  const isOwnContent = stream.decoding.isPlainFile && onDisk && stream.isLarge && member === undefined;
  return {
    form,
    chunks: isOwnContent ? readThrough(onDisk, options) : file.chunks({ member }, options),
    kind: kindOf(file),
    readLog: (times) => logOfFile(file, form, { ...times, member, signal: options.signal }),
    file: member === undefined ? file : undefined,
    onProblem: options.onProblem,
  };
}

/**
 * Prepares content that is all in memory.
 * @param known Its form, or `ordinary` if it has passed `isOrdinaryText`.
 * @param reopen Gives the same content as a file.
 */
export function textInMemory(
  content: Buffer,
  known: TextForm | 'ordinary',
  reopen: () => MemberFile,
  options: Options,
): OpenText {
  const form = known === 'ordinary' ? ordinaryForm() : known;
  return {
    form,
    held: known === 'ordinary' ? content : undefined,
    chunks: chunksOf(content),
    kind: 'small',
    readLog: (times) => logOfFile(reopen(), form, { ...times, signal: options.signal }),
    onProblem: options.onProblem,
  };
}

// eslint-disable-next-line @typescript-eslint/require-await -- readers of a text expect an async iterator
async function* chunksOf(content: Buffer): AsyncGenerator<Uint8Array, void> {
  yield content;
}

/** Prepares a stream that cannot seek, which is searched as it arrives. */
export async function textOfStream(
  stream: MemberStream,
  options: Options,
  member?: number,
): Promise<OpenText> {
  const form = await formOfStream(stream, options, options.encoding);
  const chunks = decodeStreamRange(stream, { member }, options);
  return {
    form,
    chunks: form.lineEnd === '\r' ? watchForLineFeed(chunks, form, options) : chunks,
    kind: 'stream',
    readLog: (times) => logOfStream(stream, form, { ...times, signal: options.signal }),
    onProblem: options.onProblem,
  };
}

/** Warns of an LF beyond the reach of a stream's look-ahead, which shows that its CRs were not line ends. */
async function* watchForLineFeed(
  chunks: AsyncIterable<Uint8Array>,
  form: TextForm,
  { onProblem }: Options,
): AsyncGenerator<Uint8Array, void> {
  const { splitter } = new LineCounter(form);
  const message =
    'The first LF comes after more than 16 MiB of the stream, so the text was not searched by its true lines, ' +
    'but cut at each CR. Search it as a file.';
  let hasWarned = false;
  for await (const chunk of chunks) {
    const part = hasWarned
      ? undefined
      : splitter.push(chunk).find(({ bytes, section }) => countLineEnds(bytes, section, '\n').count > 0);
    if (part) {
      hasWarned = true;
      onProblem?.(notSearched(message, part.offset));
    }
    yield chunk;
  }
}

/** Makes the warning that a search misses a part of the content. */
export function notSearched(message: string, contentOffset = 0): Problem {
  return toProblem({ kind: 'not-searched', offset: 0, length: 0, message }, null, contentOffset);
}
