/**
 * Follows a rotated log. Rotators rename, copy, truncate and compress, and may do so more than once between two looks,
 * so neither a name nor an inode tells which lines have been shown. Content does: a file that starts like content
 * which has been read, and has the same bytes where that reading stopped, goes on from there.
 */
import { readBytes } from '../../base/bytes/byte-source';
import { visible } from '../../base/display';
import { DamageError, GzlensError } from '../../base/errors';
import type { DecodeOptions, ReaderOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import { collect, ignoreProblem } from '../../core/decode/damage';
import { toProblem } from '../../core/decode/faults';
import { MemberFile } from '../../core/read/member-file';
import { endingAfter, type FileEnding, missingLineEnd } from '../../open/rotated/file-ending';
import { listSet } from '../../open/rotated/listing';
import { isCurrent } from '../../open/rotated/names';
import { openSetStream, type SetFile, withContent } from '../../open/rotated/set-file';
import { sleep } from '../../platform/timers';
import { tailOfSet } from './tail';

const pollMilliseconds = 200;
const tailSize = 256;
/** Content is remembered for so many looks after its last file has gone, since a listing can miss a file that moves. */
const maxAbsences = 50;

type Options = ReaderOptions & DecodeOptions;

/** Content that has been read up to `size`, in whichever files. The size is infinite for an old file that was skipped. */
interface Reading {
  head: Buffer;
  size: number;
  /** The last bytes before `size`. */
  tail: Buffer;
  absences: number;
}

/** Yields the set from its start, or from its last `tail` lines, and then what is added to any of its files. */
export async function* followSet(
  path: string,
  tail: number | undefined,
  options: Options,
): AsyncGenerator<Uint8Array, void> {
  const follower = new SetFollower(path, options);
  yield* follower.start(await listSet(path, options), tail);
  for (;;) {
    await sleep(pollMilliseconds, undefined, { signal: options.signal });
    yield* follower.catchUp();
  }
}

class SetFollower {
  /** Newest first. */
  private readings: Reading[] = [];
  /** What each file held when it was last read to its end. */
  private known = new Map<string, { version: string; reading: Reading | undefined }>();
  private latest: { reading: Reading; ending: FileEnding } | undefined;

  constructor(
    private readonly path: string,
    private readonly options: Options,
  ) {}

  async *start(files: SetFile[], tail: number | undefined): AsyncGenerator<Uint8Array, void> {
    const first = tail === undefined ? { index: 0, offset: 0 } : await tailOfSet(files, tail, this.options);
    for (const [index, file] of files.entries()) {
      if (index < first.index || (index === first.index && first.offset > 0))
        await this.skip(file, index < first.index ? undefined : first.offset);
      if (file.gap && (index > first.index || index === 0))
        this.report(toProblem({ ...nowhere, kind: 'missing-file', message: file.gap }, null, 0));
    }
    yield* this.catchUp(files);
  }

  /** Yields what the files have gained. If they move meanwhile, the rest is left to the next call. */
  async *catchUp(first?: SetFile[]): AsyncGenerator<Uint8Array, void> {
    try {
      const files = first ?? (await listSet(this.path, this.options));
      for (const file of files) {
        if (this.known.get(keyOf(file))?.version !== file.source.contentVersion)
          yield* this.readOn(file, files, first !== undefined);
      }
      this.forgetAllBut(files);
    } catch (error) {
      if (!hasMoved(error)) throw error;
    }
  }

  /** Takes a file as read up to an offset, or without one, to its end. */
  private async skip(file: SetFile, offset: number | undefined): Promise<void> {
    await withContent(file, this.options, async (content) => {
      const size = offset ?? (content.stream.decoding.isPlainFile ? file.source.size : Infinity);
      const reading = {
        head: await content.sample(),
        size,
        tail: await bytesBefore(content, size),
        absences: 0,
      };
      if (size > 0) this.readings.unshift(reading);
      const version = offset === undefined ? file.source.contentVersion : '';
      this.known.set(keyOf(file), { version, reading: size > 0 ? reading : undefined });
    });
  }

  private async *readOn(file: SetFile, files: SetFile[], isFirst: boolean): AsyncGenerator<Uint8Array, void> {
    const { source } = file;
    let reading: Reading | undefined;
    try {
      const content = new MemberFile(source, await openSetStream(file, this.options));
      const head = await content.sample();
      reading = head.length > 0 ? await this.recognise(file, content, head, files) : undefined;
      if (!reading && head.length > 0) {
        // Lines of a rotation that this listing missed must come before those of the new file.
        if (!isFirst && (await this.hasRotatedSince(files))) throw moved(file);
        this.readings.unshift((reading = { head, size: 0, tail: Buffer.alloc(0), absences: 0 }));
      }
      this.known.set(keyOf(file), { version: '', reading });
      if (reading && head.length > reading.head.length) reading.head = head;
      if (reading?.size !== Infinity) yield* this.readRest(file, content, reading, isFirst);
    } catch (error) {
      if (!(error instanceof GzlensError) || hasMoved(error)) throw error;
      const problem = error instanceof DamageError ? error.problem : undefined;
      this.report(
        problem ?? toProblem({ ...nowhere, kind: 'unreadable', message: error.message }, null, 0),
        file,
      );
    } finally {
      await source.close();
    }
    this.known.set(keyOf(file), { version: source.contentVersion, reading });
  }

  private async *readRest(
    file: SetFile,
    content: MemberFile,
    reading: Reading | undefined,
    isFirst: boolean,
  ): AsyncGenerator<Uint8Array, void> {
    // A file that is being compressed ends early until that is done.
    const onProblem = (problem: Problem): void => {
      if (isFirst || !['truncated', 'missing-trailer'].includes(problem.kind)) this.report(problem, file);
    };
    for await (const chunk of content.chunks(
      { offset: reading?.size },
      { signal: this.options.signal, onProblem },
    )) {
      if (!reading) return;
      if (content.stream.decoding.isPlainFile && !(await isStillThere(content, reading))) throw moved(file);
      const isSame = this.latest?.reading === reading;
      const lineEnd = isSame ? undefined : missingLineEnd(this.latest?.ending);
      this.latest = { reading, ending: endingAfter(isSame ? this.latest?.ending : undefined, chunk) };
      reading.size += chunk.length;
      reading.tail = Buffer.concat([reading.tail, chunk.subarray(-tailSize)]).subarray(-tailSize);
      if (lineEnd) yield lineEnd;
      yield chunk;
    }
  }

  /** Finds the content that a file goes on with, or is a part of because it is still being copied or compressed. */
  private async recognise(
    file: SetFile,
    content: MemberFile,
    head: Buffer,
    files: SetFile[],
  ): Promise<Reading | undefined> {
    const own = this.known.get(keyOf(file))?.reading;
    // The file that is being written is no copy of another in the set, however alike they start.
    const isLive = isCurrent(file) && !file.isPacked;
    const taken = new Set(isLive ? files.map((each) => this.known.get(keyOf(each))?.reading) : []);
    for (const reading of [...(own ? [own] : []), ...this.readings.filter((each) => !taken.has(each))]) {
      const length = Math.min(head.length, reading.head.length);
      if (head.compare(reading.head, 0, length, 0, length) !== 0) continue;
      const tail = await bytesBefore(content, reading.size);
      const isShorter = reading.size === Infinity || tail.length < reading.tail.length;
      if (isShorter ? !isLive : tail.equals(reading.tail)) return reading;
    }
    return undefined;
  }

  private async hasRotatedSince(files: SetFile[]): Promise<boolean> {
    const describe = (all: SetFile[]): string =>
      JSON.stringify(all.map(({ name, source }) => [name, source.identity]));
    return describe(await listSet(this.path, this.options)) !== describe(files);
  }

  private forgetAllBut(files: SetFile[]): void {
    const keys = new Set(files.map(keyOf));
    this.known = new Map([...this.known].filter(([key]) => keys.has(key)));
    const present = new Set(Array.from(this.known.values(), ({ reading }) => reading));
    for (const reading of this.readings) reading.absences = present.has(reading) ? 0 : reading.absences + 1;
    this.readings = this.readings.filter(({ absences }) => absences <= maxAbsences);
  }

  private report(problem: Problem, file?: SetFile): void {
    const isNamed = !file || problem.kind === 'unreadable';
    this.options.onProblem?.(
      isNamed ? problem : { ...problem, message: `${visible(file.name)}: ${problem.message}` },
    );
  }
}

const nowhere = { offset: 0, length: 0 };

/** Some network drives give every file the identity 0. */
function keyOf({ name, source }: SetFile): string {
  return source.identity === '0' ? `/${name}` : source.identity;
}

/** The last bytes before an offset. They are fewer if the content ends before it. */
async function bytesBefore(content: MemberFile, offset: number): Promise<Buffer> {
  if (offset === Infinity) return Buffer.alloc(0);
  const length = Math.min(offset, tailSize);
  return collect(content.chunks({ offset: offset - length, length }, { onProblem: ignoreProblem }));
}

/** Whether a plain file still has what was read of it, and so has not been truncated and written anew. */
async function isStillThere({ source }: MemberFile, { head, tail, size }: Reading): Promise<boolean> {
  const [expected, offset] = size > 0 ? [tail, size - tail.length] : [head.subarray(0, tailSize), 0];
  return expected.equals(await readBytes(source, offset, expected.length));
}

function moved({ name }: SetFile): GzlensError {
  return new GzlensError('changed', `${visible(name)} was rotated while it was being read`);
}

function hasMoved(error: unknown): boolean {
  return error instanceof GzlensError && (error.code === 'changed' || error.code === 'not-found');
}
