/** Reads a part of any input, as `gzlens cat` does. */
import { checkInteger, misuse } from '../../base/errors';
import type { DecodeOptions } from '../../base/options';
import { type RangeOptions, rangeOf } from '../../content/log/time-range';
import { PendingDamage } from '../../core/decode/damage';
import type { ContentRange } from '../../core/decode/range-cutter';
import { checkRange, decodeStreamRange, formOfStream } from '../../core/read/decode-range';
import type { MemberFile } from '../../core/read/member-file';
import type { MemberStream } from '../../core/read/member-stream';
import { Container, contentOf } from '../../open/container';
import { leniencyOf, openFile, type OpenOptions, openStream } from '../../open/open-stream';
import { openWhole, openWholeSeekable } from '../../open/parts/open-whole';
import { listSet } from '../../open/rotated/listing';
import { openSet, pathOfSet } from '../../open/rotated/open-set';
import { SetSource } from '../../open/rotated/set-source';
import { findEntry } from '../../open/stored-paths';
import type { StoredSource } from '../../platform/files/file-source';
import type { Input } from '../../platform/files/input';
import { PartsSource } from '../../platform/files/parts-source';
import { checkLogOptions, describeLackOfTimes } from '../search/search-log';
import { textOfFile, textOfStream } from '../search/texts/text-of';
import { follow, type FollowOptions } from './follow';
import { followSet } from './follow-set';
import { lastLines, tailOfFile, tailOfSet } from './tail';
import { readTimeRange } from './time-range';

/** With `since` or `until`, the other parts of the range count within the records that those select. */
export interface CatOptions extends ContentRange, RangeOptions, OpenOptions, FollowOptions {
  /** Reads only this entry. Its path may lead through nested containers. */
  entry?: string;
  /** Starts so many lines before the end. */
  tail?: number;
  /** Keeps reading what is added to a file. A pipe needs no such option, since it is read until it closes. */
  follow?: boolean;
}

type Chunks = AsyncGenerator<Uint8Array, void>;

/**
 * Gives the content of a path, bytes, a source or a stream, or a part of it: by member, entry, bytes, lines or time.
 * A damaged input gives all that decodes, and then throws.
 */
export async function* cat(input: Input, options: CatOptions = {}): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of catChunks(input, options)) yield Buffer.from(chunk);
}

/** Each chunk is valid until the next is asked for. */
export async function* catChunks(input: Input, given: CatOptions): Chunks {
  checkOptions(given);
  const damage = new PendingDamage(given.onProblem);
  const options: CatOptions = { ...given, onProblem: (problem) => damage.add(problem) };
  yield* options.rotated ? readSet(pathOfSet(input), options) : readInput(input, options);
  damage.raise();
}

function checkOptions(options: CatOptions): void {
  const { member, entry, offset, length, line, lines, tail, rotated } = options;
  checkRange(options);
  checkLogOptions(options);
  checkInteger('number of last lines', tail, 0);
  const hasRange = (offset ?? length ?? line ?? lines) !== undefined;
  if (tail !== undefined && hasRange) throw misuse('The last lines cannot be combined with another range');
  if (rotated && entry !== undefined) throw misuse('A rotated log has members, but no entries');
  if (!options.follow) return;
  if (tail !== undefined && (member !== undefined || isTimed(options)))
    throw misuse('Following starts at the last lines, or keeps to a member or a time range, but not both');
  if (rotated && (member !== undefined || (hasRange && !isTimed(options))))
    throw misuse('A rotated log is followed from its start, from its last lines or from a time');
}

function isTimed(options: RangeOptions): boolean {
  return rangeOf(options) !== undefined;
}

async function* readInput(input: Input, options: CatOptions): Chunks {
  const { entry, signal } = options;
  const opened = await (entry === undefined ? openWhole : openWholeSeekable)(input, signal);
  let file: MemberFile | undefined;
  try {
    if (!opened.source)
      return yield* readStream(await openStream(opened.feed, options, leniencyOf(options)), options);
    file = await openFile(opened.source, options, leniencyOf(options));
    if (entry !== undefined) {
      yield* readFile(
        contentOf(await findEntry(new Container(file), entry, taskOf(options), 'follow')),
        options,
      );
    } else if (opened.file && options.follow) {
      const { member, tail } = options;
      const path = pathToFollow(opened.file);
      const start = tail === undefined ? options : { offset: (await tailOfFile(file, tail, options)).offset };
      const range = isTimed(options) ? { member } : start;
      yield* followed(file, follow(path, range, { ...options, onProgress: undefined }), options);
    } else {
      yield* readFile(file, options);
    }
  } finally {
    await (file ?? opened).close();
  }
}

/** A first part with no others yet may be a file that is still being written. */
function pathToFollow(file: StoredSource): string {
  if (!(file instanceof PartsSource)) return file.path;
  if (file.files.length === 1) return file.files[0].source.path;
  throw misuse('A file in several parts cannot be followed');
}

async function* readSet(path: string, options: CatOptions): Chunks {
  const { tail, member } = options;
  const files = await listSet(path, options);
  const startsLate = tail !== undefined && member === undefined && !options.follow && !isTimed(options);
  const start = startsLate ? await tailOfSet(files, tail, options) : undefined;
  const [first, ...rest] = files.slice(start?.index);
  const set = openSet(new SetSource([start?.index ? { ...first, gap: undefined } : first, ...rest]), options);
  try {
    if (options.follow) yield* followed(set, followSet(path, tail, options), options);
    else yield* start ? set.chunks({ offset: start.offset }, taskOf(options)) : readFile(set, options);
  } finally {
    await set.close();
  }
}

async function* readFile(file: MemberFile, options: CatOptions): Chunks {
  const { member, tail } = options;
  const task = taskOf(options);
  if (isTimed(options)) yield* readTimeRange(await textOfFile(file, task, member), options);
  else if (tail === undefined) yield* file.chunks(options, task);
  else if (member !== undefined)
    yield* lastLines(file.chunks({ member }, task), tail, await file.form({ member }, task));
  else yield* file.chunks({ offset: (await tailOfFile(file, tail, task)).offset }, task);
}

async function* readStream(stream: MemberStream, options: CatOptions): Chunks {
  const { member, tail } = options;
  const task = taskOf(options);
  if (isTimed(options)) return yield* readTimeRange(await textOfStream(stream, task, member), options);
  if (tail === undefined) return yield* decodeStreamRange(stream, options, task);
  const form = await formOfStream(stream, task);
  yield* lastLines(decodeStreamRange(stream, { member }, task), tail, form);
}

/** Applies a time range to a file that is followed. Its timestamps are detected in the file as it is now. */
async function* followed(file: MemberFile, chunks: Chunks, options: CatOptions): Chunks {
  if (!isTimed(options)) {
    await file.close();
    return yield* chunks;
  }
  const text = await textOfFile(file, taskOf(options));
  const log = await text.readLog(options);
  const sample = await file.sample();
  await file.close();
  // A file that is followed never ends, so waiting for its end to say this would be waiting for ever.
  if (!log.rules.main && sample.includes(text.form.lineEnd)) throw misuse(describeLackOfTimes(options));
  yield* readTimeRange(
    {
      ...text,
      chunks,
      kind: 'stream',
      file: undefined,
      readLog: () => Promise.resolve({ ...log, isLive: true }),
    },
    options,
  );
}

function taskOf({ signal, onProblem, onProgress }: DecodeOptions): DecodeOptions {
  return { signal, onProblem, onProgress };
}
